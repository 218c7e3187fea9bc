"""One report on Feldberg, HTML and PDF, against reading its hours with pandas.read_sql."""

import os
import sqlite3
import sys
import tempfile
from contextlib import closing
from pathlib import Path

import pandas as pd

from benchmarks.harness import FELDBERG, WINDSTORE, best_seconds, process_cost, real_file, verdict
from benchmarks.ingest import simulated_dwd
from windstore.home import open_home
from windstore.jobs import report
from windstore.jobs.run import start_run

# The table itself, which is quicker to read than the `hourly` view.
HOURS = "SELECT hour, speed, direction, gust, temperature, pressure, flag FROM observations"
PEER = "import sqlite3, sys, pandas; pandas.read_sql(sys.argv[2], sqlite3.connect(sys.argv[1]))"
CURVE = "speed (m/s),power (kW)\n2,0\n3,20\n6,400\n9,1400\n12,2000\n25,2000\n"


def compare(what: str, ours: float, theirs: float) -> None:
    measured = f"{ours / theirs:.2f} times pandas.read_sql ({ours:.2f} s and {theirs:.2f} s)"
    verdict(what, measured, "at most 2", ours <= 2 * theirs)


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "turbine.csv").write_text(CURVE)
        # An installed package has its bytecode, which a checkout may lack.
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        os.environ["PYTHONPYCACHEPREFIX"] = str(folder / "bytecode")
        record = real_file(FELDBERG) or simulated_dwd(folder)
        for command in (["init"], ["ingest", record], ["turbine", "add", folder / "turbine.csv"], ["run"]):
            process_cost(*WINDSTORE, *command, "--home", folder)
        database = folder / "windstore.db"

        commands = (*WINDSTORE, "report", "--force", "--home", folder), (sys.executable, "-c", PEER, database, HOURS)
        ours, theirs = zip(*([process_cost(*command) for command in commands] for _ in range(5)), strict=True)
        compare("whole process", *(min(cost.seconds for cost in costs) for costs in (ours, theirs)))
        compare("whole process, CPU", *(min(cost.cpu_seconds for cost in costs) for costs in (ours, theirs)))

        home = open_home(folder)
        with start_run(home, "report", workers=1) as run, closing(sqlite3.connect(database)) as connection:
            rendering = best_seconds(lambda: report.run(run, force=True))
            compare("each further report", rendering, best_seconds(lambda: pd.read_sql(HOURS, connection)))
        home.database.close()


if __name__ == "__main__":
    main()
