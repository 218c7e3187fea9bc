import json

import numpy as np
import pytest

from tests.homes import put_station, query
from tests.simulate import weibull_hours
from tests.stats.energy.made import YEAR


@pytest.fixture
def curve(tmp_path):
    path = tmp_path / "T2000.csv"
    path.write_text("Wind speed [m/s],Power [kW]\n3,0\n5,200\n8,900\n12,2000\n25,2000\n")
    return path


def listed(cli):
    return json.loads(cli("turbine", "list", "--format", "json").out)


def test_a_turbine_is_added_tried_and_removed_with_its_history_kept(any_home, cli, curve):
    put_station(any_home, "S", YEAR, np.full(len(YEAR), 8), height=80)
    assert "T2000: 2000 kW, running from 3 to 25 m/s" in cli("turbine", "add", curve, "--hub-height", 80).out
    assert "7,884.0 MWh" in cli("energy").err
    assert query(any_home, "SELECT turbine, capacity_factor FROM current_yields") == [("T2000", pytest.approx(0.45))]
    cli("turbine", "remove", "t2000")
    cli("energy")
    assert listed(cli) == query(any_home, "SELECT * FROM current_yields") == []
    assert query(any_home, "SELECT annual_energy FROM yield_history") == [(pytest.approx(7884),)]


def test_a_turbine_can_stand_at_named_stations_and_masts(home, cli, curve):
    for code, site in (("A", None), ("B", None), ("M40", "M"), ("M80", "M")):
        put_station(home, code, YEAR[:3], [5, 6, 7], site=site)
    cli("turbine", "add", curve, "--station", "a", "--station", "M")
    assert listed(cli)[0]["stations"] == "A, M40, M80"


def test_a_turbine_is_replaced_only_when_asked(any_home, cli, curve):
    for _ in range(2):
        cli("turbine", "add", curve, "--hub-height", 80)
    assert "--replace" in cli("turbine", "add", curve, "--hub-height", 90, status=1).err
    cli("turbine", "add", curve, "--hub-height", 90, "--replace")
    assert [row["hub_height"] for row in listed(cli)] == [90]


def test_mistakes_are_named_and_add_nothing(home, cli, curve):
    assert "no station 'X'" in cli("turbine", "add", curve, "--station", "X", status=1).err
    assert "--name" in cli("turbine", "add", curve, "--name", "a\nb", status=1).err
    assert "absent.csv" in cli("turbine", "add", "absent.csv", status=1).err
    assert "turbine list" in cli("turbine", "remove", "T2000", status=1).err
    assert listed(cli) == []


def test_published_curves_give_the_direct_sum(home, cli, real_data):
    wind = weibull_hours(len(YEAR), scale=9)
    put_station(home, "S", YEAR, wind, height=100)
    expected = {}
    for path in (real_data / "power_curves").glob("*.csv"):
        cli("turbine", "add", path)
        speeds, powers = np.loadtxt(path, delimiter=",", skiprows=1, usecols=(0, 1), unpack=True)
        expected[path.stem] = np.interp(wind, speeds, powers, left=0, right=0).sum() / 1000
    cli("energy")
    assert len(expected) >= 6
    assert dict(query(home, "SELECT turbine, annual_energy FROM current_yields")) == pytest.approx(expected)
