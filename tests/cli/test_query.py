import csv
import io
import json

import numpy as np

from tests.homes import put_station


def test_sql_prints_each_format(any_home, cli):
    put_station(any_home, "A", [0, 1], [1.5, 2.25])
    sql = "SELECT station, time, speed, gust FROM hourly ORDER BY time"
    assert cli("sql", sql, "--format", "csv").out.splitlines() == [
        "station,time,speed,gust",
        "A,1970-01-01 00:00:00,1.5,",
        "A,1970-01-01 01:00:00,2.25,",
    ]
    assert json.loads(cli("sql", sql, "--format", "json").out)[1] == {
        "station": "A",
        "time": "1970-01-01 01:00:00",
        "speed": 2.25,
        "gust": None,
    }
    assert cli("sql", sql).out.splitlines()[-1].split() == ["A", "1970-01-01", "01:00:00", "2.25"]


def test_a_long_table_loses_no_row(home, cli):
    put_station(home, "A", np.arange(20_003), np.ones(20_003))
    assert cli("sql", "SELECT station FROM hourly").out.split().count("A") == 20_003


def test_sql_reads_standard_input(home, cli, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.StringIO("SELECT 6 * 7 AS answer;\n"))
    assert cli("sql", "-", "--format", "csv").out == "answer\n42\n"


def test_a_refused_query_prints_no_result(home, cli):
    ended = cli("sql", "DELETE FROM stations", "--format", "json", status=1)
    assert ended.out == ""
    assert "read-only" in ended.err


def test_export_writes_the_same_file_from_both_databases(home, postgres_home, cli):
    for each in (home, postgres_home):
        put_station(each, "A", [0, 1], [1.5, 0.1], direction=[90.0, np.nan])
    for view in ("hourly", "station_info"):
        assert cli("export", view, "--home", home.path).out == cli("export", view, "--home", postgres_home.path).out


def test_export_picks_stations_and_keeps_formulas_inert(home, cli, tmp_path):
    for code, site in [("=1+1", "mast"), ("São", "mast"), ("other", None)]:
        put_station(home, code, [0], [3.0], site=site)
    file = tmp_path / "new" / "hours.csv"
    assert "2 rows" in cli("export", "hourly", "--station", "mast", "--output", file).err
    assert [row["station"] for row in csv.DictReader(io.StringIO(file.read_text("utf-8")))] == ["'=1+1", "São"]
    assert list(file.parent.iterdir()) == [file]


def test_export_writes_a_tab_file_with_the_sectors_asked_for(home, cli, tmp_path):
    place = {"latitude": 50.0, "longitude": 8.0, "height": 10.0}
    put_station(home, "A", np.arange(400), np.tile([3.5, 5.5], 200), direction=np.tile([0, 90, 90, 90.0], 100), **place)
    cli("export", "tab", "--station", "a", "--sectors", 4, "--output", tmp_path / "A.tab")
    lines = (tmp_path / "A.tab").read_text().splitlines()
    assert lines[2].split()[0] == "4"
    assert [float(share) for share in lines[3].split()] == [25, 75, 0, 0]


def test_export_explains_what_it_cannot_do(home, cli, tmp_path):
    put_station(home, "EWR", [0], [3.0])
    kept = tmp_path / "kept.csv"
    kept.write_text("earlier")
    assert "Did you mean hourly?" in cli("export", "hours", "--output", kept, status=1).err
    assert kept.read_text() == "earlier"
    assert "Did you mean 'EWR'?" in cli("export", "hourly", "--station", "EWRR", status=1).err
    assert "not by station" in cli("export", "run_history", "--station", "EWR", status=1).err
    assert "database itself" in cli("export", "hourly", "--output", home.database.path, status=1).err
    assert "one station" in cli("export", "tab", status=2).err
