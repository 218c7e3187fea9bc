"""Filing one recording under its station: the station's details, the record of the load, and the samples."""

import math
from dataclasses import asdict

import numpy as np
from sqlalchemy.orm import Session

from windstore import clock
from windstore.digest import digest
from windstore.intake.packing import pack_blocks, unpack
from windstore.intake.samples import block_of, join, merge, run_starts, stretches
from windstore.readers.recording import Recording, StationInfo
from windstore.store import observations
from windstore.store.loads import loads_of
from windstore.store.models.observations import FIELDS, Load
from windstore.store.models.stations import Station

_DETAILS = ("name", "latitude", "longitude", "elevation", "height", "averaging", "credit")
_KILOMETRES_APART = 10


def describe_station(station: Station, info: StationInfo, site: str | None, new: bool) -> list[str]:
    """Fill in what the station lacks from what the file says. Gives warnings where the two disagree."""
    warnings = []
    distance = _kilometres(station, info)
    if distance > _KILOMETRES_APART:
        warnings.append(f"The file's position is {distance:.0f} km from that of {station.code}. Is it that station's?")
    if station.height and info.height and abs(info.height / station.height - 1) > 0.05:
        warnings.append(
            f"The file's speeds are for {info.height:g} m, and {station.code} is at {station.height:g} m. "
            "If that is another anemometer, give it its own --station."
        )
    said = {name: value for name, value in asdict(info).items() if name in _DETAILS} | {"site": site}
    for name, value in said.items():
        if getattr(station, name) is None and value is not None:
            setattr(station, name, value.replace("\0", "") if isinstance(value, str) else float(value))
            station.revision += 1
    if new:
        station.timezone = info.timezone or "UTC"
    if info.typical_year and not station.typical_year:
        station.typical_year = True
        station.revision += 1
        if not new:
            warnings.append(f"This is a typical year, so {station.code} now gives no extremes.")
    return warnings


def _kilometres(station: Station, info: StationInfo) -> float:
    if station.latitude is None or station.longitude is None or info.latitude is None or info.longitude is None:
        return 0.0
    east = ((info.longitude - station.longitude + 180) % 360 - 180) * math.cos(math.radians(station.latitude))
    return 111.2 * math.hypot(east, info.latitude - station.latitude)


def file_samples(
    session: Session, station: Station, recording: Recording, load: Load, force: bool
) -> tuple[Load, set[int]]:
    """Merge the recording into the station's samples. Gives the load as recorded, and the blocks that changed.

    A file that was loaded before only fills gaps, so that it does not undo later corrections, unless `force`
    says so. One that is now read differently, say in another zone, replaces its earlier reading.
    """
    load.content = _content(recording)
    load.loaded_at = clock.now()
    sheet = load.options.get("sheet")
    earlier = [known for known in loads_of(session, load.sha256, station.code) if known.options.get("sheet") == sheet]
    repeat = bool(earlier) and earlier[-1].content == load.content and not force
    touched: set[int] = set()
    if repeat:
        load = earlier[-1]
    else:
        session.add(load)
        session.flush()
        if misread := [known.id for known in earlier if known.content != load.content]:
            touched |= _withdraw(session, station.id, misread)

    for new in stretches(recording, load.id):
        blocks = block_of(new.second)
        wanted = set(blocks[run_starts(blocks)].tolist())
        found = observations.read_blocks(session, station.id, min(wanted), max(wanted))
        stored = {block: packed for block, packed in found if block in wanted}
        old = join([unpack(packed) for packed in stored.values()])
        merged = merge(new, old) if repeat else merge(old, new)
        changed = {block: packed for block, packed in pack_blocks(merged) if packed != stored.get(block)}
        observations.replace_blocks(session, station.id, changed.keys() & stored.keys(), changed)
        touched |= changed.keys()
    return load, touched


def _content(recording: Recording) -> str:
    return digest(recording.time, recording.stamp, *(getattr(recording, name) for name in FIELDS))


def _withdraw(session: Session, station_id: int, loads: list[int]) -> set[int]:
    touched = set()
    numbers = observations.block_numbers(session, station_id) or [0]
    for block, packed in observations.read_blocks(session, station_id, numbers[0], numbers[-1]):
        samples = unpack(packed)
        keep = ~np.isin(samples.load, loads)
        if not keep.all():
            observations.replace_blocks(session, station_id, [block], dict(pack_blocks(samples[keep])))
            touched.add(block)
    return touched
