"""Units of speed. Everything inside windstore is in m/s; these convert on the way in and out."""

from typing import Literal

SpeedUnit = Literal["m/s", "km/h", "knots", "mph"]

METRES_PER_SECOND: dict[SpeedUnit, float] = {
    "m/s": 1.0,
    "km/h": 1000 / 3600,
    "knots": 1852 / 3600,
    "mph": 1609.344 / 3600,
}
