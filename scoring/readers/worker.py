"""The child process of `Sandbox`: a file on standard input, its reading or a refusal on standard output."""

import json
import sys

from scoring.readers.formats.detect import read_file
from scoring.readers.formats.scan import Scan
from scoring.readers.part import Part, Unreadable
from scoring.statement.declaration import Declaration

_NOTHING_SEEN = ("picture_no_statement", "picture_blurred", "picture_too_small")


def _limit_resources(memory: int, seconds: int) -> None:
    if sys.platform == "linux":
        import resource

        # The CPU limit ends a worker whose parent was killed; a core dump would keep the file.
        wanted = {
            resource.RLIMIT_AS: memory,
            resource.RLIMIT_CPU: seconds + 1,
            resource.RLIMIT_CORE: 0,
        }
        for kind, limit in wanted.items():
            hard = resource.getrlimit(kind)[1]
            resource.setrlimit(kind, (limit if hard == resource.RLIM_INFINITY else min(limit, hard), hard))


def _look(scans: list[Scan]) -> list[Part]:
    # Imported here: the other lanes have no room for the recogniser.
    from scoring.readers.declaration.pictured import shows_declaration
    from scoring.readers.pictures.reader import read_scans

    try:
        return read_scans(scans)
    except Unreadable as refusal:
        if refusal.code in _NOTHING_SEEN and shows_declaration(scans):
            raise Unreadable("declaration_picture") from None
        raise


def main() -> None:
    memory, seconds, reads_pictures = map(int, sys.argv[1:])
    _limit_resources(memory, seconds)
    try:
        reading = read_file(sys.stdin.buffer.read(), _look if reads_pictures else None)
    except Unreadable as refusal:
        json.dump({"refusal": refusal.code, "details": refusal.details}, sys.stdout)
        return
    if isinstance(reading, Declaration):
        json.dump({"declaration": reading.model_dump(mode="json")}, sys.stdout)
    else:
        json.dump({"parts": [part.model_dump(mode="json") for part in reading]}, sys.stdout)


if __name__ == "__main__":
    main()
