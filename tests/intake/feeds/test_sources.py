import json

import pytest

from tests.homes import query
from tests.intake.feeds.nights import night, put, speeds, statuses, table
from windstore.store.sources import failing_sources


def failing(home):
    with home.database.read() as session:
        return [source.station for source in failing_sources(session)]


def listed(cli):
    return [(row["station"], row["source"]) for row in json.loads(cli("source", "list", "--format", "json").out)]


def test_a_pattern_reads_new_and_changed_files_and_leaves_them(any_home, cli, tmp_path):
    first = put(tmp_path / "logger/2020/a.csv", table(3, 4))
    put(tmp_path / "logger/notes.txt", b"not measurements")
    assert "match now: 1" in cli("source", "add", "A", tmp_path / "logger/**/*.csv").out
    assert statuses(night(any_home)) == ["ok"]
    assert [(step.status, step.detail) for step in night(any_home)] == [("unchanged", None)]

    first.write_bytes(table(3, 4, 5))
    put(tmp_path / "logger/b.csv", table(6, 7, day=14))
    night(any_home)
    assert (speeds(any_home, "A"), first.exists()) == ([3, 4, 5, 6, 7], True)


def test_a_pattern_is_taken_from_the_folder_where_it_was_typed(home, cli, tmp_path, monkeypatch):
    put(tmp_path / "site [1]/logger/a.csv", table(3, 4))
    put(home.path / "near/a.csv", table(5, 6))
    for code, folder, pattern in [("A", tmp_path / "site [1]", "logger/*.csv"), ("B", home.path, "near")]:
        monkeypatch.chdir(folder)
        cli("source", "add", code, pattern)
    monkeypatch.chdir(tmp_path)
    night(home)
    assert (speeds(home, "A"), speeds(home, "B"), listed(cli)[1]) == ([3, 4], [5, 6], ("B", "near"))


def test_a_wide_pattern_takes_no_other_stations_files(home, cli):
    put(home.path / "a.csv", table(3, 4))
    put(home.inbox / "B/b.csv", table(5, 6, day=14))
    cli("source", "add", "A", home.path / "**/*.csv")
    night(home)
    night(home)
    assert (speeds(home, "A"), speeds(home, "B")) == ([3, 4], [5, 6])


def test_a_file_that_its_logger_holds_open_is_read_up_to_a_whole_row(home, cli, tmp_path):
    path = put(tmp_path / "a.csv", table(3, 4))
    cli("source", "add", "A", path)
    with path.open("ab", buffering=0) as logger:
        night(home)
        assert speeds(home, "A") == [3, 4]
        logger.write(b"2020-01-13 02:00,5.5\n")
        night(home)
    assert speeds(home, "A") == [3, 4, 5.5]


def test_a_failing_source_stops_no_other_and_recovers(home, cli, tmp_path):
    cli("source", "add", "A", tmp_path / "unmounted/*.csv")
    cli("source", "add", "B", tmp_path / "b")
    put(tmp_path / "b/good.csv", table(3, 4))
    bad = put(tmp_path / "b/bad.csv", b"nothing")
    missing, refused = night(home)
    assert "No file matches" in missing.error and "bad.csv" in refused.error
    assert (speeds(home, "B"), failing(home)) == ([3, 4], ["A", "B"])
    bad.unlink()
    night(home)
    assert query(home, "SELECT station FROM source_info WHERE error IS NULL") == [("B",)]


def test_reading_options_go_with_the_source_and_can_be_put_right(home, cli, tmp_path):
    path = put(tmp_path / "a.csv", table(18, 36))
    cli("source", "add", "A", path)
    cli("source", "fetch")
    cli("source", "add", "a", path, "--units", "km/h")
    cli("source", "fetch", "A")
    assert speeds(home, "A") == pytest.approx([5, 10])
    assert len(listed(cli)) == 1


def test_adding_listing_and_removing(any_home, cli):
    for arguments in [("F", "dwd:1346"), ("F", "DWD:01346"), ("42040", "ndbc"), ("F", "open-meteo:-33.9,18.4")]:
        cli("source", "add", *arguments)
    assert listed(cli) == [("F", "dwd:01346"), ("42040", "ndbc:42040"), ("F", "open-meteo:-33.9,18.4,10")]
    assert query(any_home, "SELECT * FROM station_info") == []
    assert "1 for dwd:01346; 3 for open-meteo" in cli("source", "remove", "F", status=1).err
    cli("source", "remove", "F", "3")
    cli("source", "remove", "42040")
    assert listed(cli) == [("F", "dwd:01346")]
    assert "has no source" in cli("source", "remove", "42040", status=1).err


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["A", "dwdd:1346"], "Did you mean dwd?"),
        (["A", "dwd:Feldberg"], "Write it as dwd:1346"),
        (["A", "ndbc:../../x"], "not an id"),
        (["A", "open-meteo:95,10"], "not an id"),
        (["A", "knmi:260", "--since", "20"], "give a year"),
        (["A", "a.csv", "--since", "2020"], "for presets"),
        (["A", "ftp://127.0.0.1/a.csv"], "http and https"),
        (["A", "http://ana:hunter2/@127.0.0.1/a.csv"], "cannot be read"),
        (["A", "http:/127.0.0.1/a.csv?key=hunter2"], "cannot be read"),
        ([" ", "a.csv"], "cannot be a station's code"),
        (["A", ""], "not a path"),
    ],
)
def test_a_mistaken_source_is_refused_at_once(home, cli, arguments, words):
    error = cli("source", "add", *arguments, status=1).err
    assert words in error and "hunter2" not in error
    assert query(home, "SELECT * FROM source_info") == []
