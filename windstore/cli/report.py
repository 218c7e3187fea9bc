"""`windstore report`."""

from windstore.cli.common import ForceOption, HomeOption, StationsArgument, WorkersOption, commands, recorded_run, say

app = commands()


@app.command()
def report(
    stations: StationsArgument = None,
    force: ForceOption = False,
    workers: WorkersOption = None,
    home: HomeOption = None,
) -> None:
    """Write the HTML and PDF reports whose results have changed, and the index of all stations."""
    from windstore.jobs import report as job
    from windstore.reports.paths import index_path

    with recorded_run(home, "report", workers) as run:
        job.run(run, stations or (), force)
    say(f"Open {index_path(run.home.reports)}")
