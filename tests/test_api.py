import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import windstore
from tests.simulate import hours_between, weibull_hours, write_wind_csv

HOURS = hours_between("2020-01-01", "2020-03-01")
SPEED = weibull_hours(len(HOURS)).round(1)


@pytest.fixture
def path(tmp_path):
    return write_wind_csv(tmp_path / "A.csv", HOURS, np.r_[300, SPEED[1:]])


def test_read_gives_flagged_hours_in_utc_and_si(path):
    frame = windstore.read(path, units="knots", timezone="UTC+01:00")
    assert frame.time[0] == pd.Timestamp("2019-12-31 23:00", tz="UTC")
    assert frame.speed[1:].tolist() == pytest.approx(SPEED[1:] * 1852 / 3600)
    assert frame.flag.dropna().to_dict() == {0: "out_of_range"}
    assert set(frame.station) == {"A"}


def test_read_joins_a_folders_files_for_one_station(tmp_path):
    write_wind_csv(tmp_path / "b.csv", HOURS[:30], SPEED[:30])
    write_wind_csv(tmp_path / "a.csv", HOURS[20:50], SPEED[20:50])
    assert windstore.read(tmp_path, station="A").speed.tolist() == SPEED[:50].tolist()


def test_read_does_not_skip_rows_silently(path):
    path.write_text(path.read_text() + "2020-03-01T00:00,fast\n")
    with pytest.warns(UserWarning, match="1 bad rows"):
        notes = windstore.read(path).attrs["notes"]
    assert f"line {len(HOURS) + 2}" in notes[-1]


def test_read_names_an_option_that_it_does_not_have(path):
    with pytest.raises(windstore.WindstoreError, match="no option 'unit'"):
        windstore.read(path, unit="knots")


def test_a_connection_gives_the_same_types_on_both_databases(any_home, cli, path):
    cli("ingest", path)
    cli("refit")
    with windstore.connect(any_home.path) as store:
        hours = store.view("hourly", "a")
        fits = store.sql("SELECT * FROM current_fits WHERE period = :period", {"period": "all"})
    read = windstore.read(path)
    for column in ("time", "speed", "gust"):
        pd.testing.assert_series_equal(hours[column], read[column])
    assert len(fits[fits.recommended]) == 1
    assert fits.fitted_at.dt.tz is not None


def test_connect_takes_a_folder_a_file_or_a_url(home):
    for place in (None, home.path, home.database.path, f"sqlite:///{home.database.path}"):
        with windstore.connect(place) as store:
            assert store.sql("SELECT count(*) AS n FROM station_info").n.tolist() == [0]


def test_connect_makes_no_database_where_there_is_none(tmp_path):
    with pytest.raises(windstore.WindstoreError, match="windstore init"):
        windstore.connect(tmp_path)
    assert list(tmp_path.iterdir()) == []


def test_the_help_page_loads_no_heavy_library():
    script = "import sys, windstore.cli; windstore.cli.invoke(['--help']); print(*sys.modules, file=sys.stderr)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stderr.split()
    assert not {"numpy", "pandas", "sqlalchemy", "pydantic", "scipy"} & set(loaded)
