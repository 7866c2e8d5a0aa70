"""Whether the pinned versions install from wheels on every platform and Python that the project names.

The developers' tools count too. Needs uv on PATH, and the package index. Exits with 1 if any does not.
"""

import os
import re
import subprocess
import sys
from itertools import product
from pathlib import Path

ROOT = Path(__file__).parents[1]
PYTHONS = ("3.11", "3.12", "3.13", "3.14")
# uv's name for each, and the oldest macOS that it must run on.
PLATFORMS = {
    "Linux x86-64": ("x86_64-manylinux_2_28", ""),
    "Linux arm64": ("aarch64-manylinux_2_28", ""),
    "macOS 13, Intel": ("x86_64-apple-darwin", "13.0"),
    "macOS 13, Apple silicon": ("aarch64-apple-darwin", "13.0"),
    "macOS 14, Apple silicon": ("aarch64-apple-darwin", "14.0"),
    "Windows x86-64": ("x86_64-pc-windows-msvc", ""),
}
# No release of onnxruntime has a wheel for these.
UNSUPPORTED = {("macOS 13, Intel", "3.14"), ("macOS 13, Apple silicon", "3.14")}


def packages(requirements: str) -> set[str]:
    return {re.sub("[_.]", "-", name).lower() for name in re.findall(r"^([\w.-]+)==", requirements, re.M)}


def fault(platform: str, python: str) -> str | None:
    target, macos = PLATFORMS[platform]
    command = ["uv", "pip", "compile", "--quiet", "pyproject.toml", "--constraints", "constraints.txt"]
    command += ["--extra", "dev", "--only-binary", ":all:"]
    command += ["--python-platform", target, "--python-version", python]
    environment = os.environ | ({"MACOSX_DEPLOYMENT_TARGET": macos} if macos else {})
    resolved = subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, encoding="utf-8")
    if resolved.returncode:
        return resolved.stderr.strip() or "uv failed"
    loose = packages(resolved.stdout) - packages((ROOT / "constraints.txt").read_text(encoding="utf-8"))
    return f"not pinned: {', '.join(sorted(loose))}" if loose else None


def main() -> None:
    failed = False
    for platform, python in product(PLATFORMS, PYTHONS):
        if (platform, python) not in UNSUPPORTED:
            found = fault(platform, python)
            failed |= found is not None
            print(f"{platform}, Python {python}: {found or 'installs'}")
    sys.exit(failed)


if __name__ == "__main__":
    main()
