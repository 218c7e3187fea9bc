"""50-year levels with intervals, from annual maxima and from storms, against pyextremes on the same record.

python -m benchmarks.extremes_speed
"""

import time
import warnings
from datetime import UTC

import numpy as np
import pandas as pd
from pyextremes import EVA

from benchmarks.harness import FELDBERG, real_file, verdict
from tests.stats.extremes.records import analysed, years_of_wind
from windstore import read
from windstore.stats.extremes.curve import frequency
from windstore.stats.extremes.gev import fit_gev, fit_gumbel
from windstore.stats.extremes.pareto import fit_exponential, fit_pareto

PAIRS = {
    "BM": {"gumbel_r": fit_gumbel, "genextreme": fit_gev},
    "POT": {"expon": fit_exponential, "genpareto": fit_pareto},
}


def record():
    if (path := real_file(FELDBERG)) is None:
        return years_of_wind(55)
    good = read(path).query("flag.isna()")
    return good.time.dt.tz_localize(None).to_numpy("datetime64[h]").astype(np.int64), good.speed.to_numpy()


def peer(series, threshold):
    """Seconds by distribution, the picking of extremes included, and its levels beside ours on its extremes."""
    seconds, gaps = {}, {}
    years = (series.index[-1] - series.index[0]) / pd.Timedelta("365.2425D")
    for method, fits in PAIRS.items():
        for distribution, fit in fits.items():
            start = time.perf_counter()
            model = EVA(series)
            picking = {"errors": "ignore"} if method == "BM" else {"threshold": threshold, "r": "48h"}
            model.get_extremes(method, **picking)
            model.fit_model("MLE", distribution)
            level, _, _ = model.get_return_value(50, alpha=0.95, n_samples=1000)
            seconds[distribution] = time.perf_counter() - start
            values = model.extremes.to_numpy()
            ours = fit(values) if method == "BM" else fit(values, threshold, len(values) / years)
            gaps[distribution] = float(ours.curve.level(frequency(50))) / level - 1
    return seconds, gaps


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    hours, speeds = record()
    times = []
    for _ in range(3):
        start = time.perf_counter()
        found = analysed(hours, speeds, zone=UTC)
        times.append(time.perf_counter() - start)
    own = min(times)
    series = pd.Series(speeds, pd.DatetimeIndex(hours.astype("datetime64[h]").astype("datetime64[ns]")))
    seconds, gaps = peer(series, found.speed.fit("storms", "exponential").threshold)
    print(f"windstore's whole analysis (threshold, 8 fits, 6 return periods, steps): {own:.2f} s")
    print("pyextremes, one level each:", ", ".join(f"{name} {cost:.1f} s" for name, cost in seconds.items()))
    ratio = sum(seconds.values()) / own
    verdict("both methods, with fixed and free shapes", f"{ratio:.0f} times faster", "10 times", ratio >= 10)
    ratio = (seconds["gumbel_r"] + seconds["expon"]) / own
    verdict("against its Gumbel and exponential alone", f"{ratio:.0f} times faster", "10 times", ratio >= 10)
    for name, gap in gaps.items():
        verdict(f"50-year level on the same extremes, {name}", f"{gap:+.3%}", "within 1%", abs(gap) < 0.01)
