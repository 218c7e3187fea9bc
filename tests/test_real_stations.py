"""Real records, from their providers' files to the mail."""

import numpy as np
import pytest
from pypdf import PdfReader
from scipy.stats import weibull_min

import windstore
from benchmarks.harness import FELDBERG
from tests.homes import query


def test_feldberg_goes_from_its_download_to_the_mail_once(real_data, home, cli):
    cli("ingest", real_data / FELDBERG, "--station", "F")
    cli("subscribe", "F", "reader@example.org")
    cli("run")
    assert query(home, "SELECT count(*), round(avg(speed), 3) FROM hourly") == [(479_414, 7.938)]

    with windstore.connect(home.path) as store:
        hours = store.sql("SELECT time, speed FROM hourly WHERE flag IS NULL AND speed > 0")
        fits = store.sql("SELECT * FROM current_fits WHERE distribution = 'weibull' AND method = 'mle'")
    year, month = hours.time.dt.year, hours.time.dt.month
    periods = {
        "1999-12": (year == 1999) & (month == 12),
        "2000-DJF": ((year == 1999) & (month == 12)) | ((year == 2000) & (month <= 2)),
        "2020": year == 2020,
        "07": month == 7,
        "MAM": month.between(3, 5),
        "all": year > 0,
    }
    for period, inside in periods.items():
        shape, _, scale = weibull_min.fit(hours.speed[inside], floc=0)
        stored = fits.loc[fits.period == period, ["shape", "scale"]].to_numpy()
        np.testing.assert_allclose(stored, [[shape, scale]], atol=1e-3)

    level = "SELECT level FROM current_return_levels WHERE recommended AND return_period = 50 AND variable = 'speed'"
    [(fifty_years,)] = query(home, level)
    assert f"{fifty_years:.1f}" in PdfReader(home.reports / "F.pdf").pages[0].extract_text()

    counts = [f"SELECT count(*) FROM {view}" for view in ("hourly", "fit_history", "return_level_history")]
    before = [query(home, count) for count in counts]
    cli("ingest", real_data / FELDBERG, "--station", "F")
    cli("run")
    assert [query(home, count) for count in counts] == before
    assert len(list(home.outbox.iterdir())) == 1


@pytest.mark.parametrize("provider", ["dwd", "knmi"])
def test_checked_archives_are_hardly_flagged(real_data, provider):
    hours = windstore.read(real_data / provider)
    assert hours.flag.notna().groupby(hours.station).mean().max() < 0.005


def test_hurricanes_are_not_flagged(real_data):
    hours = windstore.read(real_data / "ndbc" / "42040")
    good = hours[hours.flag.isna()]
    assert good.speed.groupby(good.time.dt.year).max()[[1998, 2004]].tolist() == [27.9, 28.2]


def test_a_failing_sensors_long_runs_of_zeros_are_flagged(real_data):
    hours = windstore.read(real_data / "inmet").query("station == 'A409'")
    zero = hours.speed == 0
    run = zero.groupby((~zero).cumsum()).transform("sum")
    long = hours[zero & (run >= 72)]
    assert {2016, 2017} <= set(long.time.dt.year)
    assert (long.flag == "dead").mean() > 0.99
    assert hours.flag[~zero].isna().all()
