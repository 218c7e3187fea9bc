"""The commands `refit` and `fit`."""

from windstore.cli.common import ForceOption, HomeOption, StationsArgument, WorkersOption, commands, recorded_run

app = commands()


@app.command()
def refit(
    stations: StationsArgument = None,
    force: ForceOption = False,
    workers: WorkersOption = None,
    home: HomeOption = None,
) -> None:
    """Work out the statistics, fits and scores of the periods that changed."""
    from windstore.jobs import refit as job

    with recorded_run(home, "refit", workers) as run:
        job.run(run, stations or (), force)
