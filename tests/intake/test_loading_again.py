"""Files that come twice, or at once, or under odd names."""

from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import numpy as np
import pytest
from openpyxl import Workbook

from tests.homes import query
from tests.intake.test_loading import DAY, SPEED, hourly, speeds
from tests.simulate import write_wind_csv
from windstore.intake.loading import load_path


def test_options_given_for_a_later_file_do_not_change_an_earlier_one(home, cli, tmp_path):
    old = write_wind_csv(tmp_path / "old.csv", DAY, SPEED)
    cli("ingest", old, "--station", "A", "--units", "km/h")
    cli("ingest", write_wind_csv(tmp_path / "new.csv", DAY + 24, SPEED), "--station", "A", "--units", "m/s")
    assert "with --units km/h" in cli("ingest", old, "--station", "A").err
    assert speeds(home) == pytest.approx([*SPEED / 3.6, *SPEED])
    assert "replaces" in cli("ingest", old, "--station", "A", "--force").out
    assert speeds(home) == [*SPEED, *SPEED]


def test_a_new_zone_for_the_station_does_not_move_a_file_that_comes_again(home, cli, tmp_path):
    day = write_wind_csv(tmp_path / "day.csv", DAY, SPEED)
    cli("ingest", day, "--station", "A", "--units", "m/s")
    cli("station", "set", "A", "--timezone", "Asia/Tokyo")
    assert "--force" in cli("ingest", day, "--station", "A", "--units", "m/s").err
    assert hourly(home)[0].time == "2020-03-01 00:00:00"


def test_a_file_read_again_takes_back_no_hour_of_a_later_file(home, cli, tmp_path):
    """The misread day ends on the values with which the next one begins."""
    first = write_wind_csv(tmp_path / "first.csv", DAY, SPEED)
    following = np.r_[SPEED[-2:], SPEED[:-2]]
    cli("ingest", first, "--station", "A")
    cli("ingest", write_wind_csv(tmp_path / "next.csv", DAY + 24, following), "--station", "A", "--timezone", "UTC+2")
    cli("ingest", first, "--station", "A", "--timezone", "UTC+2")
    assert speeds(home) == [*SPEED, *following]


def test_a_grown_file_read_again_leaves_nothing_of_its_shorter_self(home, cli, tmp_path):
    cli("ingest", write_wind_csv(tmp_path / "log.csv", DAY[:12], SPEED[:12]), "--station", "A")
    grown = write_wind_csv(tmp_path / "log.csv", DAY, SPEED)
    cli("ingest", grown, "--station", "A")
    cli("ingest", grown, "--station", "A", "--timezone", "UTC-5")
    assert speeds(home) == SPEED.tolist()


def test_an_hour_that_is_only_flagged_anew_still_names_its_first_file(home, cli, tmp_path):
    cli("ingest", write_wind_csv(tmp_path / "short.csv", DAY[:12], SPEED[:12]), "--station", "A")
    cli("ingest", write_wind_csv(tmp_path / "whole.csv", DAY, SPEED), "--station", "A")
    cli("station", "exclude", "A", "--from", "2020-03-01")
    assert [row.file[-9:] for row in hourly(home, columns="file")] == ["short.csv"] * 12 + ["whole.csv"] * 12


def test_a_remembered_sheet_does_not_replace_another_sheet(home, cli, tmp_path):
    book = Workbook()
    for day, title in enumerate(("first", "second"), start=1):
        sheet = book.create_sheet(title)
        for row in (("time", "speed"), (f"2020-03-0{day} 09:00", 36 * day), (f"2020-03-0{day} 10:00", 18 * day)):
            sheet.append(row)
    book.save(path := tmp_path / "book.xlsx")
    cli("ingest", path, "--station", "A", "--sheet", "first")
    cli("ingest", path, "--station", "A", "--sheet", "second")
    cli("ingest", path, "--station", "A", "--units", "km/h")
    cli("ingest", path, "--station", "A", "--sheet", "first")
    cli("ingest", path, "--station", "A", "--units", "km/h")
    assert speeds(home) == pytest.approx([10, 5, 20, 10])


def test_one_station_spelt_two_ways_keeps_all_its_rows(any_home, cli, tmp_path):
    path = tmp_path / "both.csv"
    path.write_text("station,time,speed,gust\njfk,2020-03-01 09:00,4,\nJFK,2020-03-01 10:00,5,8\n")
    for _ in range(2):
        cli("ingest", path)
        assert [(row.speed, row.gust) for row in hourly(any_home, "jfk")] == [(4, None), (5, 8)]


def test_a_mast_is_one_site_in_any_letter_case(home, cli, tmp_path):
    for code, heights in (("MAST", (40, 60)), ("mast", (60, 80))):
        path = tmp_path / "mast.csv"
        path.write_text("time,speed {}m,speed {}m\n2020-03-01 09:00,4,5\n".format(*heights))
        cli("ingest", path, "--station", code)
    assert query(home, "SELECT site, count(*) FROM station_info GROUP BY site") == [("MAST", 3)]
    cli("station", "set", "Mast", "--elevation", "12")


def test_files_named_in_an_old_encoding_load_and_stay_apart(any_home, cli, tmp_path):
    try:
        files = [write_wind_csv(tmp_path / name, DAY, SPEED) for name in ("M\udcfchl.csv", "M\udcf6hl.csv")]
    except (OSError, UnicodeError):
        pytest.skip("this file system takes only Unicode names")
    cli("ingest", *files)
    assert speeds(any_home, "Mühl") == speeds(any_home, "Möhl") == SPEED.tolist()


def test_ingests_at_once_wait_for_each_other(any_home, tmp_path):
    """Each makes the same stations, in another order and letter case."""
    together = Barrier(3)

    def ingest(day, codes):
        path = tmp_path / f"{day}.csv"
        path.write_text("station,time,speed\n" + "".join(f"{code},2020-03-0{day} 09:00,{day}\n" for code in codes))
        together.wait()
        return [result.changed for result in load_path(any_home, path)]

    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(ingest, (1, 2, 3), ("ABCDEF", "FEDCBA", "abcdef"))) == [[True]] * 3
    assert query(any_home, "SELECT count(*), sum(speed) FROM hourly GROUP BY station") == [(3, 6)] * 6
