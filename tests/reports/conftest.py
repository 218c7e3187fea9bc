import os

import pytest

from tests.homes import put_station
from tests.reports.network import HOSTILE, night, put_odd_records, put_wind
from tests.simulate import hours_between
from windstore.cli import invoke
from windstore.home import init_home


@pytest.fixture(scope="session")
def network(tmp_path_factory):
    """A home whose reports are made. Tests only read it."""
    with pytest.MonkeyPatch.context() as patch:
        for name in [name for name in os.environ if name.startswith("WINDSTORE_")]:
            patch.delenv(name)
        home = init_home(tmp_path_factory.mktemp("network"))
        place = {"latitude": 41.146, "longitude": 29.05, "elevation": 58.0, "credit": "A simulation"}
        put_wind(home, "long", "2010-01-01", "2022-01-01", name="Kireçburnu", **place)
        put_odd_records(home)
        hours = hours_between("2023-01-01", "2023-01-02")
        for code in HOSTILE:
            put_station(home, code, hours, hours % 7, name=code, site=code, credit=code, averaging=code)
        curve = home.path / "curve.csv"
        curve.write_text("speed (m/s),power (kW)\n2,0\n3,20\n6,400\n9,1400\n12,2000\n25,2000\n")
        for name in ("Two MW", "<b>" + "T" * 60):
            assert invoke(["turbine", "add", str(curve), "--name", name, "--home", str(home.path)]) == 0
        night(home)
    yield home
    home.database.close()
