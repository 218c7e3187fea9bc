"""Wind among other columns and details, which could be taken for it or tell of it."""

import numpy as np
import pytest

from tests.readers.files import near, only, read, refusal, times

HOURS = ["2021-03-14 00:00", "2021-03-14 01:00", "2021-03-14 02:00"]


def table(header, *columns):
    return "\n".join([header, *(",".join(map(str, row)) for row in zip(*columns, strict=True)), ""])


@pytest.mark.parametrize(
    "stamps",
    [HOURS, [202103140000, 202103140100, 202103140200], [1615680000, 1615683600, 1615687200]],
    ids=["written", "compact", "unix"],
)
@pytest.mark.parametrize("other", ["H", "hour"])
def test_a_stamp_with_its_own_time_takes_no_other(stamps, other):
    assert times(only(table(f"timestamp,{other},WS", stamps, [5, 6, 7], [1, 2, 3]))) == HOURS


def test_h_is_the_hour_only_where_it_holds_hours():
    assert times(only(table("date,H,ws", ["2021-03-14"] * 3, [0, 1, 2], [1, 2, 3]))) == HOURS
    days = ["2021-03-14", "2021-03-15", "2021-03-16"]
    assert "daily" in refusal(table("date,H,ws", days, [20.38, 12.65, 3.5], [1, 2, 3]))


def test_a_column_named_for_its_zone_is_the_time_of_day():
    found = only(table("Year,DOY,MST,Wind speed", [2021] * 3, [73] * 3, [0, 100, 200], [1, 2, 3]))
    assert times(found) == ["2021-03-14 07:00", "2021-03-14 08:00", "2021-03-14 09:00"]


@pytest.mark.parametrize(
    "details",
    [
        "Source,Latitude,Longitude,Time Zone,Local Time Zone,Temperature Units,Pressure Units,Wind Speed Units\n"
        "Model,35.5,-101.25,-6,-7,c,mbar,m/s",
        "SiteID,1,Site Timezone,-7,Data Timezone,-6,Longitude,-101.25,Latitude,35.5",
        "Lat=35.5  Lon=-101.25  Timezone=-06.0",
    ],
    ids=["names over values", "in turn", "with equals signs"],
)
def test_details_side_by_side_give_the_clock_and_the_position(details):
    rows = table("Year,Month,Day,Hour,Wind Speed", [2021] * 3, [3] * 3, [14] * 3, [0, 1, 2], [1, 2, 3])
    found = only(f"{details}\n{rows}")
    assert times(found)[0] == "2021-03-14 06:00"
    assert (found.station.latitude, found.station.longitude) == (35.5, -101.25)


def test_a_gust_by_name_comes_before_the_highest_mean():
    header = "time,Wind speed [m/s],Maximum wind speed [m/s],Maximum gust speed [m/s]"
    assert only(table(header, HOURS, [4] * 3, [5] * 3, [8] * 3)).gust == near(8, 8, 8)


def test_a_column_of_words_is_not_a_second_speed():
    found = only(table("time,Wind,Speed,WindSpeedType", HOURS, ["N", "Calm", "SW"], [4, 0, 5], "OOE"))
    assert found.speed == near(4, 0, 5)
    assert found.direction[[0, 2]] == near(0, 225)


def test_speeds_beside_us_units_are_doubted():
    header = "time,speed,temperature,pressure"
    american = table(header, HOURS, [4, 5, 6], [32, 41, 50], [29.9] * 3)
    assert ["--temperature-units F" in text for text in read(american).warnings] == [True, False]
    assert "mph or knots" in read(american).warnings[1]
    assert read(american, units="mph", temperature_units="f").warnings == []
    assert only(american, remembered={"temperature_units": "F"}).temperature == near(0, 5, 10)
    assert read(table(header, HOURS, [4, 5, 6], [32, 41, 40], [1013] * 3)).warnings == []


def test_a_unit_of_temperature_overrides_the_file_with_a_warning():
    reading = read(table("time,speed (m/s),temperature (°C)", HOURS, [4, 5, 6], [32, 41, 50]), temperature_units="F")
    assert reading.recordings[0].temperature == near(0, 5, 10)
    assert "in C, but it is read in F" in reading.warnings[0]


def test_kilometres_an_hour_made_from_tenths_are_noticed():
    hours = np.datetime64("2021-03-14T00:00") + 60 * np.arange(40)
    assert "look like km/h" in read(table("time,speed", hours, (0.36 * np.arange(40)).round(1))).warnings[0]
    assert read(table("time,speed", hours, (0.1 * np.arange(40)).round(1))).warnings == []
