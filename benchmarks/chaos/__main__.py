"""Owners in mid-conversation while the bot is killed and Telegram misbehaves. Exits 1 if any is harmed."""

import argparse
import asyncio
import json
import time
from contextlib import nullcontext
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.chaos import run_chaos
from tests.support.postgres import running_postgres


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--owners", type=int, default=200)
    parser.add_argument("--kills", type=int, default=100)
    parser.add_argument("--postgres", action="store_true", help="two webhook replicas on PostgreSQL")
    options, began = parser.parse_args(), time.monotonic()
    with running_postgres() if options.postgres else nullcontext() as server, TemporaryDirectory() as folder:
        url = server and server.new_database()
        outcome = asyncio.run(
            run_chaos(Path(folder), owners=options.owners, kills=options.kills, postgres_url=url)
        )
    print(json.dumps(outcome | {"seconds": round(time.monotonic() - began)}, indent=2, ensure_ascii=False))
    raise SystemExit(1 if outcome["harmed"] else 0)


if __name__ == "__main__":
    main()
