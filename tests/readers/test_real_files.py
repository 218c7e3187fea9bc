"""Files as their providers publish them, against figures that were worked out separately."""

import csv

import numpy as np
import pytest

from windstore.errors import WindstoreError
from windstore.readers.documents import documents
from windstore.readers.lists import read_maxima, read_power_curve, read_sample
from windstore.readers.options import ReadOptions
from windstore.readers.registry import read

LISTS = ("frequency", "maxima", "power_curves", "wasp_tab")
REFUSED = {
    "asos_CXTO.txt": "there is no wind in it",
    "reanalysis-era5-single-levels-timeseries-sfcia0w92bc.csv": "different heights",
    "demo_data2.csv": "--date-order",
    "campbell_scientific_demo_data1.csv": "--date-order",
    "windographer_demo_data1.txt": "--date-order",
    "windographer_demo_data2.txt": "--date-order",
}


def expectations(real_data):
    with (real_data / "EXPECTED.tsv").open() as file:
        return list(csv.DictReader(file, delimiter="\t"))


def reading_of(path, **options):
    (document,) = documents(path)
    return read(document, ReadOptions(**options))


def test_the_readers_agree_with_the_expected_figures(real_data):
    rows = [row for row in expectations(real_data) if row["mean_ms"]]
    assert len(rows) > 80
    for row in rows:
        reading = reading_of(real_data / row["path"])
        speeds, times, repeats = [], [], 0
        for each in reading.recordings:
            valid = ~np.isnan(each.speed) & (True if each.suspect is None else ~each.suspect)
            speeds.append(each.speed[valid])
            times.append(each.time[valid] - 5 * 3600 * (row["clock"] == "local standard time"))
            repeats += len(each.time) - len(np.unique(each.time))
        speed, time = np.concatenate(speeds), np.concatenate(times).astype("M8[s]").astype("M8[m]")
        found = {
            "data_rows": reading.rows,
            "valid_speed_rows": len(speed),
            "calm_rows": np.count_nonzero(speed == 0),
            "mean_ms": f"{speed.mean():.4f}",
            "max_ms": f"{speed.max():.4f}",
            "first_valid": time.min(),
            "last_valid": time.max(),
            "repeated_stamps": repeats,
        }
        assert row | {name: str(value) for name, value in found.items()} == row
        assert (reading.bad_rows, reading.warnings) == ([], []), row["path"]


def test_every_other_file_loads_or_is_refused_for_a_true_reason(real_data):
    checked = {real_data / row["path"] for row in expectations(real_data) if row["mean_ms"]}
    paths = [path for path in real_data.glob("*/*") if path.is_file() and path.parent.name not in LISTS]
    for path in set(paths) - checked:
        options = {}
        if reason := REFUSED.get(path.name):
            with pytest.raises(WindstoreError, match=reason):
                reading_of(path)
            if reason != "--date-order":
                continue
            options = {"date_order": "dmy"}
        reading = reading_of(path, **options)
        assert (reading.bad_rows, reading.warnings) == ([], []), path


def test_one_mast_reads_alike_from_three_formats(real_data):
    names = (
        "mast_csv/demo_data.csv",
        "toa5/campbell_scientific_demo_data.csv",
        "windographer/windographer_demo_data.txt",
    )
    table = np.genfromtxt(real_data / names[0], delimiter=",", names=True, max_rows=1000, encoding="utf-8-sig")
    for name in names:
        recordings = {each.station.sensor: each for each in reading_of(real_data / name).recordings}
        assert list(recordings) == ["80mN", "80mS", "60mN", "60mS", "40mN", "40mS"]
        for quantity, column in {"speed": "Spd60mS", "gust": "Spd60mSMax", "direction": "Dir58mS"}.items():
            assert getattr(recordings["60mS"], quantity)[:1000].tolist() == table[column].tolist()


def test_lists_agree_with_a_plain_reading(real_data):
    def plain(path, *columns):
        return np.loadtxt(path, delimiter=",", skiprows=1, usecols=columns, unpack=True).tolist()

    for path in (real_data / "maxima").glob("*.csv"):
        assert read_maxima(path).values.tolist() == plain(path, -1)
    for path in (real_data / "power_curves").glob("*.csv"):
        curve = read_power_curve(path)
        assert [curve.speed.tolist(), curve.power.tolist()] == plain(path, 0, 1)
    assert read_sample(real_data / "frequency/hatay_2009_2013.csv").counts.sum() == 43_824


def test_a_wasp_table_has_the_mean_of_windkit_s_weibull(real_data):
    table = read_sample(real_data / "wasp_tab/hoevsoere_100.tab")
    assert table.counts @ (table.edges[1:] + table.edges[:-1]) / 2 == pytest.approx(10.504 * 0.8858, rel=0.01)
