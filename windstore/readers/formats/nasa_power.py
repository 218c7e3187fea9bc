"""NASA POWER's hourly point CSV."""

import re
from dataclasses import replace

from windstore.readers.formats.table import plan_by_names
from windstore.readers.recording import StationInfo
from windstore.readers.table.cells import Layout, split
from windstore.readers.table.names import Meaning, other_unit
from windstore.readers.table.plan import Hints, Plan
from windstore.readers.table.time_columns import offset_name
from windstore.readers.table.words import speed_unit
from windstore.readers.text import Text

_KINDS = {"WS": "speed", "WD": "direction", "T": "temperature", "U": "eastward", "V": "northward"}


def recognises(text: Text) -> bool:
    return text.starts("-BEGIN HEADER-") and text.find("-END HEADER-") is not None


def plan(text: Text, hints: Hints) -> Plan:
    end = text.find("-END HEADER-") or 0
    legend = "\n".join(text.lines[:end])
    line = "".join(text.lines[end + 1 : end + 2])
    delimiter = "," if "," in line else " "
    layout = Layout(delimiter, split(line, delimiter), end + 2)
    if "PARAMETER" in layout.names:
        raise text.error("it holds monthly values. Download the hourly ones.")
    latitude, longitude, elevation = (
        float(found[1]) if (found := re.search(pattern + r"\s*(-?\d+(\.\d+)?)", legend, re.IGNORECASE)) else None
        for pattern in ("Latitude", "Longitude", "Elevation.*=")
    )
    # Its local time is solar, by bands of 15 degrees. That is also the service's default.
    is_utc = re.search(r"\bin UTC", legend) or (" in LST" not in legend and "_UTC" in text.document.file_name)
    solar = None if longitude is None or abs(longitude) > 180 else offset_name(3600 * round(longitude / 15))
    return replace(
        plan_by_names(text, layout, hints, [_meaning(name, legend) for name in layout.names]),
        station=StationInfo(
            latitude=latitude, longitude=longitude, elevation=elevation, averaging="hourly mean", credit="NASA POWER"
        ),
        clock="UTC" if is_utc else solar,
        stamp="start",
    )


def _meaning(name: str, legend: str) -> Meaning:
    unit = found[1] if (found := re.search(rf"^{re.escape(name)}\s.*(\(.*\))", legend, re.MULTILINE)) else ""
    if name == "PS":
        return Meaning("pressure", unit=other_unit("pressure", unit))
    if not (found := re.fullmatch(r"(WS|WD|T|U|V)(\d{1,3})M", name)):
        return Meaning()
    kind = _KINDS[found[1]]
    return Meaning(kind, unit=speed_unit(unit)[0] or other_unit(kind, unit), height=float(found[2]))
