"""Design wind speeds, and what an engineer works out from them."""

from windstore.cli.common import ForceOption, HomeOption, StationsArgument, WorkersOption, commands, recorded_run

app = commands()


@app.command()
def extremes(
    stations: StationsArgument = None,
    force: ForceOption = False,
    workers: WorkersOption = None,
    home: HomeOption = None,
) -> None:
    """Work out thresholds and design wind speeds."""
    from windstore.jobs import extremes as job

    with recorded_run(home, "extremes", workers) as run:
        job.run(run, stations or (), force)
