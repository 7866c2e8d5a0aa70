"""A real PgBouncer in front of a test's database, on loopback."""

import os
import re
import shutil
import socket
import subprocess
import time
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.parse import urlsplit

import pytest

from tests.support.telegram import free_port

_KEEPS_STATEMENTS_SINCE = (1, 21)


@contextmanager
def running_pgbouncer(url, *, keeps_statements=False, **settings):
    """Gives the address of the same database through it."""
    # Debian puts it where only root's PATH looks.
    program = shutil.which("pgbouncer") or shutil.which("pgbouncer", path="/usr/sbin")
    if not program:
        pytest.skip("PgBouncer is not installed")
    version = re.search(r"(\d+)\.(\d+)", subprocess.check_output([program, "--version"], text=True))
    if tuple(map(int, version.groups())) >= _KEEPS_STATEMENTS_SINCE:
        settings["max_prepared_statements"] = 200 if keeps_statements else 0
    elif keeps_statements:
        pytest.skip("PgBouncer supports prepared statements from version 1.21")
    server, port = urlsplit(url), free_port()
    settings |= {"listen_addr": "127.0.0.1", "listen_port": port, "unix_socket_dir": ""}
    settings |= {"auth_type": "plain", "auth_file": "users", "logfile": "log"}
    lines = ["[databases]", f"* = host=127.0.0.1 port={server.port}", "[pgbouncer]"]
    lines += [f"{name} = {value}" for name, value in settings.items()]
    # It refuses root.
    identity = {"user": 65534, "group": 65534, "extra_groups": []} if os.geteuid() == 0 else {}
    with TemporaryDirectory(prefix="kredytomir-pgbouncer-") as name:
        folder = Path(name)
        (folder / "users").write_text(f'"{server.username}" "{server.password}"\n')
        (folder / "settings").write_text("\n".join(lines) + "\n")
        if identity:
            for path in (folder, *folder.iterdir()):
                os.chown(path, 65534, 65534)
        with subprocess.Popen([program, "--quiet", "settings"], cwd=folder, **identity) as process:
            try:
                while not _listens(port):
                    assert process.poll() is None, (folder / "log").read_text()
                    time.sleep(0.01)
                yield url.replace(f":{server.port}/", f":{port}/")
            finally:
                process.kill()


def _listens(port):
    with suppress(ConnectionRefusedError), socket.create_connection(("127.0.0.1", port)):
        return True
    return False
