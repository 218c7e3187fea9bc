"""`init` and `demo`."""

from windstore.cli.common import HomeOption, commands, say

app = commands()


@app.command()
def init(home: HomeOption = None) -> None:
    """Make the home folder and its database. Safe to repeat."""
    from windstore.home import SETTINGS_FILE, init_home

    made = init_home(home)
    say(f"Settings: {made.path / SETTINGS_FILE}\nDatabase: {made.database}\nNext: windstore ingest FILE")
