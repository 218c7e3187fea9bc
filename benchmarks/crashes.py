"""Nights of two workers on long records, killed by the clock. The tests kill short ones at chosen commits."""

import argparse
import subprocess
import tempfile
from collections.abc import Callable
from contextlib import closing, suppress
from pathlib import Path

from benchmarks.harness import WINDSTORE, process_cost, verdict
from tests.jobs.nights import prepare_night, results
from tests.postgres import Postgres
from windstore.home import init_home

_STATIONS = 3


def night(folder: Path, url: str | None, kill_after: float | None = None) -> tuple[float, object]:
    """A night on a new home, after one that was killed. Gives its duration and all that it left."""
    folder.mkdir()
    (folder / "windstore.toml").write_text(f"database_url = '{url}'\n" if url else "")
    home = prepare_night(init_home(folder), stations=_STATIONS, until="2026-01-01")
    command = (*WINDSTORE, "run", "--workers", "2", "--home", str(folder))
    if kill_after is not None:
        with suppress(subprocess.TimeoutExpired):
            subprocess.run(command, timeout=kill_after, capture_output=True)
    seconds = process_cost(*command).seconds
    with closing(home.database):
        files = sorted(path.name for path in home.reports.glob("[!.]*"))
        return seconds, (results(home), files, len(list(home.outbox.glob("*.eml"))))


def trial(name: str, new_url: Callable[[], str | None], moments: int) -> None:
    with tempfile.TemporaryDirectory() as folder:
        seconds, expected = night(Path(folder, "undisturbed"), new_url())
        times = [seconds * (number + 1) / (moments + 1) for number in range(moments)]
        same = sum(night(Path(folder, str(time)), new_url(), time)[1] == expected for time in times)
    verdict(f"{name}, killed nights that the next one finished alike", f"{same} of {moments}", "all", same == moments)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--moments", type=int, default=20)
    moments = parser.parse_args().moments
    trial("SQLite", lambda: None, moments)
    with closing(Postgres()) as server:
        trial("PostgreSQL", server.new_database, moments)


if __name__ == "__main__":
    main()
