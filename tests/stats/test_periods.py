from datetime import UTC

import numpy as np
from pytest import approx

from tests.simulate import hours_between
from windstore.clock import zone
from windstore.stats.periods import cut_into_periods


def periods_of(hours, clock=UTC, seasons=None):
    return {period.key: period for period in cut_into_periods(hours, clock, seasons)}


def test_december_belongs_to_the_next_years_winter():
    hours = hours_between("2019-01-01", "2021-01-01")
    periods = periods_of(hours)
    assert len(periods) == 24 + 9 + 2 + 12 + 4 + 1
    assert np.array_equal(hours[periods["season", "2020-DJF"].selection], hours_between("2019-12-01", "2020-03-01"))
    januaries = np.append(hours_between("2019-01-01", "2019-02-01"), hours_between("2020-01-01", "2020-02-01"))
    assert np.array_equal(hours[periods["calendar_month", "01"].selection], januaries)
    assert periods["season", "2021-DJF"].coverage == approx(31 / 90)


def test_months_start_at_local_midnight():
    hours = hours_between("2020-01-01", "2020-06-01")
    periods = periods_of(hours, zone("America/New_York"))
    assert np.array_equal(hours[periods["month", "2020-03"].selection], hours_between("2020-03-01T05", "2020-04-01T04"))
    assert periods["month", "2020-03"].coverage == 1
    assert periods["year", "2019"].coverage == approx(5 / 8760)


def test_a_station_has_its_own_seasons_which_need_not_fill_the_year():
    hours = hours_between("2019-01-01", "2021-01-01")
    periods = periods_of(hours, seasons={"wet": [11, 12, 1, 2], "dry": [6, 7]})
    assert [name for kind, name in periods if kind == "calendar_season"] == ["dry", "wet"]
    assert np.array_equal(hours[periods["season", "2020-wet"].selection], hours_between("2019-11-01", "2020-03-01"))
    assert np.array_equal(hours[periods["season", "2020-dry"].selection], hours_between("2020-06-01", "2020-08-01"))


def test_a_three_hourly_station_can_be_complete():
    periods = periods_of(hours_between("2019-01-01", "2020-01-01")[::3])
    assert {period.coverage for (kind, _), period in periods.items() if kind != "season"} == {1}


def test_an_empty_month_is_no_period_but_counts_against_coverage():
    periods = periods_of(
        np.append(hours_between("2019-01-10", "2019-02-01"), hours_between("2019-03-01", "2019-03-11"))
    )
    assert ("month", "2019-02") not in periods
    assert periods["year", "2019"].coverage == approx(32 / 365)
    assert periods["record", "all"].coverage == approx(32 / 60)


def test_three_reports_a_day_at_uneven_times_can_be_complete():
    hours = hours_between("2019-01-01", "2020-01-01")
    assert periods_of(hours[np.isin(hours % 24, (7, 14, 21))])["year", "2019"].coverage == 1
    assert periods_of(hours[np.isin(hours % 24, range(6, 18))])["year", "2019"].coverage == 0.5


def test_two_days_show_a_stations_interval():
    periods = periods_of(hours_between("2019-01-01", "2019-01-03")[::3])
    assert (periods["record", "all"].coverage, periods["month", "2019-01"].coverage) == approx((1, 2 / 31))


def test_a_local_year_in_a_half_hour_zone_is_one_whole_year():
    midnight_in_india = "2019-12-31T18"  # 18:30 UTC, stored under the start of its hour
    periods = periods_of(hours_between(midnight_in_india, "2020-12-31T18"), zone("Asia/Kolkata"))
    assert [(name, period.coverage) for (kind, name), period in periods.items() if kind == "year"] == [("2020", 1)]
