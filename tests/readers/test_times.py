"""Dates, times of day, their order, and local clocks."""

from datetime import datetime
from zoneinfo import ZoneInfo

import numpy as np
import pytest

from tests.readers.files import only, read, refusal, times


def table(*stamps, header="time"):
    return f"{header};speed\n" + "".join(f"{stamp};{place + 1}\n" for place, stamp in enumerate(stamps))


@pytest.mark.parametrize(
    "stamp",
    [
        "2021-03-14T15:30:00",
        "2021-03-14 15:30:00.000",
        "2021-03-14 15:29:59.999",
        "2021/3/14 15:30",
        "2021-03-14T16:30:00+01:00",
        "2021-03-14 10:00-0530",
        "2021-03-14 15:30:00 +0000 UTC",
        "2021-03-14 16:30 CET",
        "2021-03-14 18:30 GMT+3",
        "20210314T153000Z",
        "202103141530",
        "20210314:1530",
        "14/03/2021 15h30",
        "14.03.2021 15.30 Uhr",
        "3/14/2021 3:30:00 PM",
        "03/14/2021, 03:30 p.m.",
        "14-Mar-21 15:30",
        "14MAR2021:15:30:00",
        "March 14th, 2021 at 3:30 pm",
        "Sun, 14 Mar 2021 15:30:00 GMT",
        "Sun Mar 14 15:30:00 2021",
        "14. März 2021 15:30",
        "14 mars 2021 à 15:30",
        "14 de março de 2021 15:30",
        "14 Mart 2021 15:30",
        "15:30 14/03/2021",
        "44269.64583",
        "1615735800",
        "1615735800000",
    ],
)
def test_a_stamp_in_one_column(stamp):
    assert only(table(stamp)).time.tolist() == [1615735800]


@pytest.mark.parametrize(
    ("header", "stamp"),
    [
        ("Date;Time", "2021-03-14;15:30"),
        ("Heure;Date", "15:30:00;14/03/2021"),
        ("date;time", "2021-03-14 00:00:00;3:30 PM"),
        ("date;time;half", "3/14/2021;3:30;PM"),
        ("date;hhmm", "20210314;1530"),
        ("date;time", "44269;0.645833333"),
        ("date;hour", "2021-03-14;15.5"),
        ("date;hour;minute", "2021-03-14;15;30"),
        ("date;time;time zone", "2021-03-14;17:30;CEST"),
        ("time;timezone", "2021-03-14 16:30;Europe/Paris"),
        ("Jahr;Monat;Tag;Stunde;Minute", "2021;3;14;15;30"),
        ("Año;Mes;Día;Hora", "2021;marzo;14;15:30"),
        ("YIL;AY;GÜN;SAAT;DAKİKA", "2021;3;14;15;30"),
        ("YYYY;MM;DD;HH;MM", "2021;03;14;15;30"),
        ("year;doy;time", "2021;73;1530"),
        ("local time;time UTC", "2021-03-14 10:30;2021-03-14 15:30"),
        ("Zeit (MEZ)", "14.03.2021 16:30"),
        ("Time (UTC-05:00)", "2021-03-14 10:30"),
        ("a;b", "2021-03-14;15:30"),
    ],
)
def test_a_stamp_in_several_columns_or_a_named_zone(header, stamp):
    assert times(only(table(stamp, header=header))) == ["2021-03-14 15:30"]


def test_midnight_and_noon():
    recording = only(table("2020-12-31 24:00", "2021-01-01 12:10 AM", "2021-01-01 12:00 PM", "2021-01-02"))
    assert times(recording) == ["2021-01-01 00:00", "2021-01-01 00:10", "2021-01-01 12:00", "2021-01-02 00:00"]


def test_a_date_given_once_holds_for_its_day():
    reading = read(table("2021-03-14;22:00", ";23:00", ";00:00", ";01:00", header="date;time"))
    assert times(reading.recordings[0]) == ["2021-03-14 22:00", "2021-03-14 23:00"]
    assert [row.line for row in reading.bad_rows] == [4, 5]


def test_a_period_is_not_taken_for_an_offset():
    recording = only(table("2021-03-14;04:00-05:00", "2021-03-14;05:00-06:00", header="date;hour"))
    assert times(recording) == ["2021-03-14 04:00", "2021-03-14 05:00"]
    assert times(only(table("2021-03-14 04:00-05:00", "2021-03-14 04:10-05:00")))[0] == "2021-03-14 09:00"


def test_a_name_can_say_that_stamps_close_their_period():
    assert only(table("2021-03-14;24", header="Date;Hour ending")).stamp == "end"
    assert only(table("2021-03-14 01:00;2021-03-14 02:00", header="start time;end time")).stamp == "start"


def test_an_ambiguous_order_is_asked_for():
    content = table("09/01/2016 23:00", "10/01/2016 00:00")
    assert refusal(content) == (
        "wind.csv, line 2: 09/01/2016 could be 9 January 2016 or 1 September 2016. "
        "Add --date-order dmy or --date-order mdy."
    )
    assert times(only(content, date_order="dmy"))[0] == "2016-01-09 23:00"
    assert times(only(content, remembered={"date_order": "mdy"}))[0] == "2016-09-01 23:00"
    assert times(only(content.replace("time", "Date (DD/MM/YYYY)")))[0] == "2016-01-09 23:00"
    assert times(only(content.replace("/", ".")))[0] == "2016-01-09 23:00"


def test_one_telling_date_settles_the_whole_file():
    stamps = [f"01/02/2016 {second // 3600}:{second // 60 % 60:02}:{second % 60:02}" for second in range(86_400)]
    content = table(*stamps, "01/13/2016 00:00")
    assert len(content) > 2**21
    assert times(only(content, remembered={"date_order": "dmy"}))[0] == "2016-01-02 00:00"


def test_two_orders_in_one_file_are_refused():
    assert "different orders" in refusal(table("13/01/2016 00:00", "01/14/2016 00:00"))


def test_two_digit_years_are_the_part_that_changes_least():
    assert times(only(table("20-01-14 23:00", "20-01-15 00:00")))[0] == "2020-01-14 23:00"
    assert times(only(table("14-01-20 23:00", "15-01-20 00:00")))[0] == "2020-01-14 23:00"
    assert times(only(table("30/12/99 23:00", "31/12/99 23:30", "01/01/00 00:00")))[0] == "1999-12-30 23:00"
    assert "--date-order ymd" in refusal(table("14-01-20 22:00", "14-01-20 23:00"))


# Berlin's clocks went back from 03:00 to 02:00 on 31 October 2021, at 01:00 UTC.
AUTUMN = [f"2021-10-31 {clock}" for clock in ("01:30", "02:00", "02:30", "02:00", "02:30", "03:00")]
AUTUMN_UTC = np.datetime64("2021-10-30T23:30", "s").astype(int) + 1800 * np.arange(6)


@pytest.mark.parametrize("rows", [range(6), range(5, -1, -1), [0, 1, 3, 2, 4, 5]], ids=["oldest", "newest", "sorted"])
def test_the_repeated_hour_gives_two(rows):
    reading = read(table(*(AUTUMN[row] for row in rows)), timezone="Europe/Berlin")
    assert reading.recordings[0].time.tolist() == AUTUMN_UTC[list(rows)].tolist()
    assert reading.warnings == []


@pytest.mark.parametrize("cut", range(1, 6))
def test_a_file_cut_inside_the_repeated_hour(cut):
    parts = [only(table(*part), timezone="Europe/Berlin").time for part in (AUTUMN[:cut], AUTUMN[cut:])]
    assert np.concatenate(parts).tolist() == AUTUMN_UTC.tolist()


def test_a_time_that_never_was_is_a_bad_row_and_a_hint():
    reading = read(table("2021-03-28 01:00", "2021-03-28 02:00", "2021-03-28 03:00"), timezone="Europe/Berlin")
    assert times(reading.recordings[0]) == ["2021-03-28 00:00", "2021-03-28 01:00"]
    assert reading.recordings[0].speed.tolist() == [1, 3]
    assert [row.line for row in reading.bad_rows] == [3]
    assert "ignore daylight saving" in reading.warnings[0]


@pytest.mark.parametrize("zone", ["America/New_York", "Australia/Lord_Howe", "America/Sao_Paulo", "Europe/Dublin"])
def test_local_years_come_back_as_the_utc_they_were_made_from(zone):
    seconds = range(1_500_001_200, 1_540_000_000, 1800)
    local = (f"{datetime.fromtimestamp(second, ZoneInfo(zone)):%Y-%m-%d %H:%M}" for second in seconds)
    content = "time,speed\n" + "".join(f"{stamp},5\n" for stamp in local)
    assert only(content, timezone=zone).time.tolist() == list(seconds)


def test_each_station_has_its_own_repeated_hour():
    stamps = [f"{station};{stamp}" for stamp in [*AUTUMN, "2022-03-27 02:30"] for station in "AB"]
    reading = read(table(*stamps, header="station;time"), timezone="Europe/Berlin")
    assert [each.time.tolist() for each in reading.recordings] == [AUTUMN_UTC.tolist()] * 2
    assert [row.line for row in reading.bad_rows] == [14, 15]


def test_offsets_in_the_stamps_beat_any_zone():
    assert times(only(table("2021-07-01T12:00+02:00"), timezone="America/Chicago")) == ["2021-07-01 10:00"]
