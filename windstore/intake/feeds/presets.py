"""The public archives: which files hold a station's record, and which of them can still change.

A preset is a function from a `Wish` to its parts, oldest first, and one line in `PRESETS`.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from urllib.parse import urlencode

from windstore.errors import WindstoreError

_DAY = timedelta(days=1)
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


@dataclass(frozen=True)
class Wish:
    id: str
    base: str
    since: int
    today: date
    complete_on: date | None
    """The day of the last check that left nothing undone. None until the back-fill is over."""
    read_page: Callable[[str], str]


@dataclass(frozen=True)
class Part:
    name: str
    url: str
    closes: date = date.max
    """From this day on the provider neither adds nor changes it."""
    once: bool = False
    """It is complete when it appears."""
    absent: tuple[int, ...] = (404, 410)
    """The answers that mean that the station has no such file."""


def dwd(wish: Wish) -> Iterator[Part]:
    """The historical file, whose name must be looked up, and the recent one of the last 500 days.

    The first is reissued once a year, with a further year checked, so it is looked up again each August.
    """
    august = date(wish.today.year - (wish.today.month < 8), 8, 1)
    if wish.complete_on is None or wish.complete_on < august:
        listing = wish.read_page(f"{wish.base}/historical/")
        names = re.findall(rf"stundenwerte_FF_{wish.id}_\d{{8}}_\d{{8}}_hist\.zip", listing)
        if "stundenwerte_FF_" not in listing:
            raise WindstoreError("DWD's list of historical files names none. The next run tries again.")
        if names and int((name := max(names, key=lambda name: name[-17:]))[-17:-13]) >= wish.since:
            yield Part(name, f"{wish.base}/historical/{name}", once=True, absent=())
    name = f"stundenwerte_FF_{wish.id}_akt.zip"
    yield Part(name, f"{wish.base}/recent/{name}")


def ndbc(wish: Wish) -> Iterator[Part]:
    """Checked years, then the checked months that no year holds yet, then the last 45 days."""
    buoy, today = wish.id.lower(), wish.today
    for year in range(wish.since, today.year):
        name = f"{buoy}h{year}.txt.gz"
        yield Part(name, f"{wish.base}/historical/stdmet/{name}", closes=date(year + 2, 1, 1), once=True)
    # Last year's file appears some weeks into this one.
    first = max(wish.since, (today - 120 * _DAY).year)
    for year, month in (divmod(count, 12) for count in range(12 * first, 12 * today.year + today.month - 1)):
        name = f"{buoy}{month + 1:x}{year}.txt.gz"
        closes = date(year, month + 1, 1) + 180 * _DAY
        yield Part(name, f"{wish.base}/stdmet/{_MONTHS[month]}/{name}", closes, once=True)
    yield Part(f"{wish.id}.txt", f"{wish.base}/realtime2/{wish.id}.txt")


def knmi(wish: Wish) -> Iterator[Part]:
    """A file for each decade. File stores of this kind may answer 403 for a name that they lack."""
    for first in range(wish.since - (wish.since - 1) % 10, wish.today.year + 1, 10):
        name = f"uurgeg_{wish.id}_{first}-{first + 9}.zip"
        yield Part(name, f"{wish.base}/{name}", closes=date(first + 10, 3, 1), absent=(403, 404, 410))


def ghcnh(wish: Wish) -> Iterator[Part]:
    for year in range(wish.since, wish.today.year + 1):
        name = f"GHCNh_{wish.id}_{year}.psv"
        yield Part(name, f"{wish.base}/by-year/{year}/psv/{name}", closes=date(year + 1, 4, 1))


def asos(wish: Wish) -> Iterator[Part]:
    """Routine reports and specials, in the format that declares its zone. The service leaves the end day out."""
    for first, last in _windows(wish, overlap=7 * _DAY, until=wish.today):
        end = last + _DAY
        query = {
            "station": wish.id,
            "data": ["drct", "sknt", "gust", "tmpc", "mslp", "metar"],
            **{"year1": first.year, "month1": first.month, "day1": first.day},
            **{"year2": end.year, "month2": end.month, "day2": end.day},
            **{"tz": "Etc/UTC", "format": "comma", "missing": "M", "latlon": "yes", "elev": "yes"},
            "report_type": [3, 4],
        }
        url = f"{wish.base}/asos.py?{urlencode(query, doseq=True)}"
        yield Part(f"asos_{wish.id}_{first}_{last}.csv", url, closes=last + 7 * _DAY, absent=())


def open_meteo(wish: Wish) -> Iterator[Part]:
    """ERA5 alone, which lags five days. The service's default mixes models, and so puts a step in the record."""
    latitude, longitude, height = wish.id.split(",")
    wind = [f"wind_speed_{height}m", f"wind_direction_{height}m", *(["wind_gusts_10m"] if height == "10" else [])]
    for first, last in _windows(wish, overlap=21 * _DAY, until=wish.today - 5 * _DAY):
        query = {
            **{"latitude": latitude, "longitude": longitude, "start_date": first, "end_date": last},
            "hourly": ",".join([*wind, "temperature_2m", "surface_pressure"]),
            **{"models": "era5", "wind_speed_unit": "ms", "timezone": "GMT", "format": "csv"},
        }
        url = f"{wish.base}/archive?{urlencode(query, safe=',')}"
        yield Part(f"open-meteo_{first}_{last}.csv", url, closes=last + 21 * _DAY, absent=())


def _windows(wish: Wish, overlap: timedelta, until: date) -> Iterator[tuple[date, date]]:
    """First and last days, a year at most. After the back-fill they start just before the last check."""
    start = max(date(wish.since, 1, 1), wish.complete_on - overlap if wish.complete_on else date.min)
    for year in range(start.year, until.year + 1):
        yield max(start, date(year, 1, 1)), min(until, date(year, 12, 31))


def _digits(width: int) -> Callable[[str], str | None]:
    return lambda text: text.zfill(width) if re.fullmatch(rf"[0-9]{{1,{width}}}", text) else None


def _letters(pattern: str) -> Callable[[str], str | None]:
    return lambda text: text.upper() if re.fullmatch(pattern, text.upper()) else None


def _position(text: str) -> str | None:
    match = re.fullmatch(r"([+-]?[0-9]+(?:\.[0-9]+)?), ?([+-]?[0-9]+(?:\.[0-9]+)?)(?:, ?(10|100)m?)?", text)
    if not match or abs(float(match[1])) > 90 or abs(float(match[2])) > 180:
        return None
    return f"{float(match[1]):.7g},{float(match[2]):.7g},{match[3] or 10}"


@dataclass(frozen=True)
class Preset:
    parts: Callable[[Wish], Iterator[Part]]
    base: str
    since: int
    """Where the back-fill starts unless the user says otherwise."""
    earliest: int
    normalise: Callable[[str], str | None]
    """The id as the provider spells it, or None for what cannot be one."""
    example: str


_DWD = "https://opendata.dwd.de/climate_environment/CDC/observations_germany/climate/hourly/wind"
_KNMI = "https://cdn.knmi.nl/knmi/map/page/klimatologie/gegevens/uurgegevens"
_GHCNH = "https://www.ncei.noaa.gov/oa/global-historical-climatology-network/hourly/access"
_ASOS = "https://mesonet.agron.iastate.edu/cgi-bin/request"
_OPEN_METEO = "https://archive-api.open-meteo.com/v1"

PRESETS = {
    "dwd": Preset(dwd, _DWD, 1890, 1890, _digits(5), "dwd:1346"),
    "ndbc": Preset(ndbc, "https://www.ndbc.noaa.gov/data", 1970, 1970, _letters(r"[A-Z0-9]{4,7}"), "ndbc:42040"),
    "knmi": Preset(knmi, _KNMI, 1951, 1901, _digits(3), "knmi:260"),
    "ghcnh": Preset(ghcnh, _GHCNH, 1970, 1790, _letters(r"[A-Z]{2}[A-Z0-9_-]{9}"), "ghcnh:USW00094789"),
    "asos": Preset(asos, _ASOS, 1970, 1900, _letters(r"[A-Z0-9]{3,6}"), "asos:JFK"),
    "open-meteo": Preset(
        open_meteo, _OPEN_METEO, 1980, 1940, _position, "open-meteo:52.52,13.41 (add ,100 for the wind at 100 m)"
    ),
}
