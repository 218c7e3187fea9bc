"""What a column's name says: its quantity, unit, height and statistic, in six languages."""

import re
from dataclasses import dataclass
from functools import lru_cache

from windstore.readers.table.words import folded, speed_unit


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


_WIND = _words("wind winds wnd w vent viento vento ruzgar ruzgari")
_SPEED = _words(
    "speed speeds spd sp velocity vel veloc geschwindigkeit geschw vitesse vit velocidad velocidade velocita velmedia"
    " rapidez intensidad intensidade hiz hizi snelheid anem anemo anemometer starke force"
)
_WIND_SPEED = _words("ws wspd wsp wspeed wdsp wv wg ff fh sknt sped vv vmed vavg vmean wvel awnd")
_BARE_SPEED = _words("v u f")
_GUST = _words(
    "gust gusts gst wgst wgust wpgt boe boen boee boeen spitze spitzen bo rafale rafales raf racha rachas rafaga rafagas"
    " raj rajada rajadas hamle hamlesi fx fxi vmax wsmax"
)
_DIRECTION = _words(
    "direction directions dir direc wd wdir wddir wdr drct dd wr richtung richting direccion direcao direzione rumbo"
    " yon yonu vane bearing dv"
)
_TEMPERATURE = _words("temperature temp temperatur temperatura sicaklik sicakligi t ta tt tair tmp tmpc tmpf atmp tc")
_PRESSURE = _words(
    "pressure press pres druck pression presion pressao basinc basinci p ps bp baro barometer qfe patm pstn"
)
_SEA_LEVEL = _words(
    "sea sealevel msl mslp slp qnh qff pmer nn nhn meereshohe mer mar deniz reduced reduziert altimeter relative rel"
)
_STATISTICS = {
    "mean": _words(
        "avg ave average mean mittel mittlere mittelwert moy moyen moyenne media medio med promedio ort ortalama"
        " sustained wvt wvc smp"
    ),
    "max": _words("max maximum maxima maximo maximale maxi maks maksimum peak high hi highest pic"),
    "other": _words(
        "std sd stdev stddev dev deviation sigma stdabw standardabweichung abweichung ecart desv desviacion desvio"
        " sapma min minimum minima minimo minimale mini low lowest ti turbulence var variance flag flags qc quality"
        " qualitat status code count source uncert uncertainty error err availability avail ind indicator valid"
        " cardinal gustdir tmax tmn"
    ),
}
_FOREIGN = _words(
    "chill run vertical vert z rotor generator gen shaft fan current wave waves swell sound nacelle yaw power ship"
    " dew dewpoint taupunkt rosee rocio orvalho wet soil boden sol suelo solo water wasser eau agua logger panel battery"
    " batt internal inside indoor in ice feels apparent vapor vapour tendency shear friction sensor rad cell road"
)
_FILLER = _words(
    "of the at de du des del do da der en em a air luft aire ar hava deg degree degrees grad degres grados graus derece"
    " hourly horaria horario true from horizontal horiz hor scalar value m agl height surface outdoor out outside"
    " dry bulb station atmospheric atmosferica atmospherique barometric level absolute abs ambient"
)
_TIME_PARTS = {
    "date": _words("date datetime timestamp tmstamp datum fecha data tarih zeitstempel zeitpunkt horodatage horodate"
                   " datahora fechahora dateheure ts dt valid dtg yyyymmdd aaaammjjhh epoch"),
    "clock": _words("time zeit uhrzeit zaman temps tiempo hhmm hrmn"),
    "year": _words("year yr yyyy yy jahr annee an ano anio yil"),
    "month": _words("month mon mo monat mois mes ay"),
    "day": _words("day dy tag jour dia gun"),
    "day_of_year": _words("doy julian jday dayofyear"),
    "hour": _words("hour hr hh h stunde heure hora saat hours"),
    "minute": _words("minute minutes min mi mn minuto dakika"),
    "second": _words("second seconds sec ss sekunde seconde segundo saniye"),
    "zone": _words("tz timezone zone offset zeitzone"),
}  # fmt: skip
_TIME_FILLER = _words("utc gmt local locale lokal lst standard of de del do du z start end ending obs observation")
_STATION = _words("station stations stn site origin estacion estacao istasyon poste standort airport icao mast")
_STATION_KEYS = _words("id code no nr number num codigo kodu kod")
_STATION_NAMES = _words("name nom nombre nome adi")
_PLACES = {
    "latitude": _words("latitude lat latitud enlem breite"),
    "longitude": _words("longitude lon lng long longitud boylam"),
    "elevation": _words("elevation elev altitude altitud rakim"),
}
_COMPOUNDS = re.compile(
    r"^(wind|luft|air|station|stations|ruzgar|max|mean|avg|sealevel)(?=geschw|richt|boe|bo$|spitze|starke|snelheid|speed|spd|dir"
    r"|gust|vel|temp|druck|press|sealevel|name|id$|hiz|yon|wind|chill)"
)
_OTHER_UNITS = {
    "temperature": {
        "F": r"° ?f\b|deg(rees?)? ?f\b|fahrenheit|\bf\b|tmpf",
        "K": r"kelvin|deg ?k\b|\bk\b(?! ?pa)",
        "C": r"cel[sc]ius|° ?c\b|deg(rees?)? ?c\b|\bc\b|tmpc|\btc\b",
    },
    "pressure": {
        "hPa": r"h ?pa\b|\bmb(ar)?\b|millibars?",
        "kPa": r"k ?pa\b",
        "mmHg": r"mm ?hg|torr",
        "inHg": r"in ?hg|\binch(es)?\b|\bin\s*[)\]]",
        "Pa": r"\bpa\b",
    },
    "direction": {"rad": r"\brad(ians?)?\b"},
}
_HEIGHT = re.compile(
    r"(?<![\d.,])(\d{1,3}(?:[.,]\d+)?) ?(m|meters?|metres?|metros?|ft|feet)(?=[nsewab]{0,3}(?:std|sd|avg|max|min|mean)?(?![a-z/]))"
)
_GLUED_STATISTIC = re.compile(r"(?<=[a-z]{3})(std|avg|max|min|mean)$|^([nsewab]{1,3})(std|sd|avg|max|min|mean)$")
_GLUED_UNIT = re.compile(r"(speed|spd|gust|wind|vel)(mph|kmh|kph|kmph|kts?|knots|ms|mps)\b|(temp)([cf])\b")
_PERIOD = re.compile(r"\d+[ -]?(?:min(?:utes?|uten|utos)?|mn|h|hr|sec|s)\b")
_TENTHS = re.compile(r"(?<![\d.,])0[.,]1(?![\d])|1/10|[x*×] ?10\b|tenths?|zehntel|dixiemes?")


@dataclass(frozen=True)
class Meaning:
    kind: str | None = None
    """A quantity, `eastward`, `northward`, a part of the time, `code`, `name` or a part of the position."""
    statistic: str | None = None
    """`mean`, `max`, or `other` for a spread, a minimum or a flag."""
    unit: str | None = None
    scale: float = 1.0
    height: float | None = None
    tag: tuple[str, ...] = ()
    """The words that are left over: a boom, a channel, or something unknown."""
    sure: bool = True
    """False for a name such as `v`, which counts only where there is no better one."""


@lru_cache(maxsize=4096)
def meaning(name: str) -> Meaning:
    name = name[:200]
    unit, text = _unit_and_rest(name)
    scale = 0.1 if _TENTHS.search(text) else 10.0 if re.search(r"\b10s deg|\btens of", text) else 1.0
    text = _TENTHS.sub(" ", text).replace("10s deg", " ")
    height = None
    text = re.sub(r"\b(10|[12]) mn\b", " ", text)
    if found := _HEIGHT.search(text):
        height = round(float(found[1].replace(",", ".")) * (0.3048 if found[2][0] == "f" else 1), 2)
        text = f"{text[: found.start()]} {text[found.end() :]}"
    words = _split(_PERIOD.sub(" ", text))
    if plain := _time_or_station(_split(re.sub(r"[(\[].*", "", _spaced(name))) or words):
        return Meaning(plain)
    statistic = next((key for key in ("other", "max", "mean") if _STATISTICS[key] & set(words)), None)
    kind, sure = _quantity(words, unit, statistic)
    if kind is None:
        return Meaning(_loose_time(words), sure=False)
    known = _WIND | _SPEED | _WIND_SPEED | _BARE_SPEED | _GUST | _DIRECTION | _TEMPERATURE | _PRESSURE | _FILLER
    known = known.union(*_STATISTICS.values(), {"in", "component", "eastward", "northward", "zonal", "meridional"})
    tag = [word for at, word in enumerate(words) if word not in known or (at and _is_position(word, kind))]
    if height is None and kind not in ("temperature", "pressure"):
        heights = [word for word in tag if re.fullmatch(r"[1-9]\d{1,2}(\.\d+)?", word) and 10 <= float(word) <= 300]
        if len(heights) == 1 and not {"ch", "channel"} & set(tag) and not {"ff", "fx", "dd"} & set(words):
            height = float(heights[0])
            tag.remove(heights[0])
    if kind not in ("speed", "gust", "eastward", "northward"):
        unit = other_unit(kind, name)
    elif "sknt" in words:
        unit = unit or "knots"
    elif not unit and {"force", "starke"} & set(words):
        unit = "Beaufort"
    elif not unit and (found := re.search(r"[(\[]([^\W\d]+/[^\W\d]+)[)\]]", name)):
        unit = found[1]
    return Meaning(kind, statistic, unit, scale, height or None, tuple(tag), sure)


def _is_position(word: str, kind: str) -> bool:
    """After the first word, W is a boom, A the first of a pair, and U the upper one."""
    return word in ("w", "a") or (word == "u" and kind != "eastward")


def other_unit(kind: str, text: str) -> str | None:
    """The unit of temperature, pressure or direction that `text` names."""
    units = _OTHER_UNITS.get(kind.removeprefix("sea_level_"), {})
    return next((unit for unit, pattern in units.items() if re.search(pattern, _spaced(text))), None)


def _unit_and_rest(name: str) -> tuple[str | None, str]:
    """The `m_s` of `80m_S` and the `mS` of `Spd80mS` are a height and a boom."""
    guarded = re.sub(r"(?<=\d)m[_ ]?S(?![a-z])", "m §", name)
    guarded = re.sub(r"(?<=\d\d)(m[_ ]?s)(?![a-z/-])", "m §", guarded, flags=re.IGNORECASE)
    unit, text = speed_unit(_spaced(guarded).replace(" per ", "/"))
    return unit, text.replace("§", "s ")


def _spaced(name: str) -> str:
    name = re.sub(r"(?<=[a-zß-ÿ])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})", " ", name)
    return _GLUED_UNIT.sub(r"\1\3 \2\4", folded(name).replace("_", " "))


def _split(text: str) -> list[str]:
    """Into words and numbers, taking apart what is written as one word."""
    words = []
    for word in re.findall(r"[^\W\d]+|\d+(?:\.\d+)?", text):
        while found := _COMPOUNDS.match(word):
            words.append(found[1])
            word = word[found.end() :]
        words += filter(None, _GLUED_STATISTIC.split(word))
    return words


def _time_or_station(words: list[str]) -> str | None:
    rest = set(words) - _TIME_FILLER
    if rest == {"day", "year"}:
        return "day_of_year"
    if rest == {"time", "zone"}:
        return "zone"
    parts = {part for part, names in _TIME_PARTS.items() if rest & names}
    if rest and rest <= frozenset().union(*_TIME_PARTS.values(), {"stamp", "and", "und", "et", "y", "e"}) and parts:
        return "date" if "date" in parts or len(parts) > 1 or "stamp" in rest else parts.pop()
    if rest & _STATION and rest <= _STATION | _STATION_KEYS | _STATION_NAMES:
        return "name" if rest & _STATION_NAMES else "code"
    return next(
        (place for place, names in _PLACES.items() if rest and rest <= names | {"m", "deg"} and rest & names), None
    )


def _loose_time(words: list[str]) -> str | None:
    return next((part for part in ("date", "clock", "hour") if _TIME_PARTS[part] & set(words) - {"h", "valid"}), None)


def _quantity(words: list[str], unit: str | None, statistic: str | None) -> tuple[str | None, bool]:
    said = set(words)
    letters = {word for word in said if not word[0].isdigit()}
    bare = letters - _FILLER - frozenset().union(*_STATISTICS.values())
    windy = bool(said & _WIND - {"w"}) or words[:1] == ["w"]
    if said & (_FOREIGN - ({"sensor", "in", "nacelle", "rad"} if windy or said & _SPEED else {"in"})):
        return None, True
    if said & (_TIME_PARTS["clock"] | _TIME_PARTS["date"] - {"valid", "data"} | {"hora", "heure"}) and not unit:
        return None, True
    if said & _DIRECTION or (windy and said & {"deg", "degrees", "degree"} and not said & _SPEED):
        return ("direction" if not said & _GUST and statistic != "max" else None), True
    if said & _GUST:
        return "gust", True
    for kind, letter, names in (
        ("eastward", "u", {"eastward", "zonal"}),
        ("northward", "v", {"northward", "meridional"}),
    ):
        if (
            said & names
            or (letter in said and ("component" in said or (windy and not said & _SPEED)))
            or letters == {f"{letter}wnd"}
        ):
            return kind, True
    speed = "gust" if statistic == "max" else "speed"
    if said & (_SPEED | _WIND_SPEED):
        return speed, bool(
            windy or said & _WIND_SPEED - {"vv", "wv"} or unit or not bare - _SPEED or "spd" in said or "speed" in said
        )
    if windy and (unit or not bare - _WIND):
        return speed, bool(unit) or bare != {"w"}
    if bare and bare <= _BARE_SPEED:
        return speed, False
    if said & _TEMPERATURE and (words[0] == "t" or said & _TEMPERATURE - {"t"}):
        return "temperature", bool(said & _TEMPERATURE - {"t"}) or bare <= {"t", "c", "f", "k"}
    if said & _PRESSURE - {"p"} or words[:1] == ["p"] or said & {"mslp", "slp", "qnh", "qff", "pmer"}:
        return "sea_level_pressure" if said & _SEA_LEVEL else "pressure", words[0] != "p"
    if letters == {"d"}:
        return "direction", False
    return (speed, False) if unit else (None, True)
