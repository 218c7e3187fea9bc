import pytest

from tests.homes import query
from tests.stats.extremes.records import analysed
from windstore import read


def station(path):
    good = read(path, station="X").query("flag.isna()")
    hours = good.time.dt.tz_localize(None).to_numpy("datetime64[h]").astype("int64")
    return analysed(hours, good.speed.to_numpy())


@pytest.mark.parametrize(
    ("file", "verdict", "threshold", "step"),
    [
        ("dwd/stundenwerte_FF_01346_19550101_20231231_hist.zip", "lighter", 23.1, None),
        ("dwd/stundenwerte_FF_05792_19760101_20231231_hist.zip", "heavier", 17.2, ("maximum", 1986)),
        ("dwd/stundenwerte_FF_02115_19590101_20231231_hist.zip", "none", None, ("mean", 1990)),
        ("ndbc/46026", "lighter", 12.8, None),
        ("knmi/uurgeg_260_2011-2020.zip", "heavier", 8.5, None),
    ],
)
def test_thresholds_and_steps_of_real_stations(real_data, file, verdict, threshold, step):
    found = station(real_data / file)
    assert found.threshold.verdict == verdict
    assert found.threshold.threshold == (threshold and pytest.approx(threshold, rel=0.1))
    assert step is None or step in [(one.series, one.year) for one in found.speed.steps]


def test_a_buoy_keeps_the_hurricanes_that_broke_it(real_data, home, cli):
    cli("ingest", real_data / "ndbc/42040", "--station", "BUOY")
    cli("extremes")
    assert query(home, "SELECT verdict, threshold FROM current_thresholds") == [
        ("heavier", pytest.approx(17.9, rel=0.1))
    ]
    years = "SELECT maximum, used FROM current_annual_maxima WHERE variable = 'speed' AND year IN (1998, 2004)"
    assert sorted(query(home, years)) == [(27.9, True), (28.2, True)]
    assert ("speed", "heavy_tail") in query(home, "SELECT variable, kind FROM current_extreme_warnings")


def test_the_gusts_of_a_failing_anemometer_make_no_storms(real_data, home, cli):
    cli("ingest", real_data / "inmet")
    cli("extremes")
    assert query(home, "SELECT max(gust) FROM hourly") == [(42,)]
    assert query(home, "SELECT max(peak) FROM largest_storms") == [(15.6,)]
