"""The inbox: files are loaded and then moved to loaded/, or to refused/ with their reason. None is deleted.

A file moves only after its hours are stored, and loading it twice adds nothing, so a crash loses nothing.
"""

import errno
import itertools
import os
import shutil
from collections.abc import Sequence
from pathlib import Path

from windstore import clock
from windstore.files import write_whole
from windstore.home import Home
from windstore.intake.feeds.settling import files_under, settled, signature
from windstore.intake.feeds.taking import Haul, as_text, take


def arrivals(home: Home, codes: Sequence[str] = ()) -> tuple[dict[Path, str], list[Path]]:
    """The complete files, oldest first and with their signatures, and those still being written."""
    wanted = {code.casefold() for code in codes}
    paths = (p for p in files_under(home.inbox) if not wanted or (_station(home, p) or "").casefold() in wanted)
    return settled(paths, home.settings.feeds.settle_seconds)


def title(home: Home, path: Path) -> str:
    return as_text(path.relative_to(home.path))


def take_arrival(home: Home, path: Path, seen: str) -> Haul:
    """Load a file and move it away. One that has changed since it was `seen` stays for the next run."""
    if signature(path) != seen:
        return Haul(waiting=1)
    haul = take(home, path, as_text(path.name), _station(home, path), {})
    if signature(path) != seen:
        return Haul(haul.summaries, waiting=1, changed=haul.changed)
    target = _free_place(home.path / ("refused" if haul.problems else "loaded"), path.relative_to(home.inbox))
    if haul.problems:
        write_whole(target.with_name(f"{_shortened(target.name)}.reason.txt"), _reason(haul))
        haul.problems[0] = f"Moved to {title(home, target.parent)}. {haul.problems[0]}"
    _move(path, target)
    return haul


def _station(home: Home, path: Path) -> str | None:
    first, *rest = path.relative_to(home.inbox).parts
    return as_text(first) if rest else None


def _free_place(shelf: Path, relative: Path) -> Path:
    """The file keeps its name, from which some formats take the station. A namesake gets another folder."""
    today = clock.now().date()
    folders = itertools.chain([f"{today}"], (f"{today}.{count}" for count in itertools.count(2)))
    return next(target for folder in folders if not os.path.lexists(target := shelf / folder / relative))


def _shortened(name: str) -> str:
    """Leaves room for an ending within the 255 bytes of a file name."""
    return os.fsencode(name)[:200].decode(errors="ignore")


def _reason(haul: Haul) -> bytes:
    loaded = ["", "The rest of it was loaded:", *haul.summaries] if haul.summaries else []
    return "\n".join([*haul.problems, *loaded, ""]).encode(errors="backslashreplace")


def _move(path: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    try:
        path.rename(target)
    except OSError as error:
        if error.errno != errno.EXDEV:
            raise
        # The inbox is on another disk. The copy must be safely there before the original goes.
        draft = target.with_name(".moving.part")
        with path.open("rb") as original, draft.open("wb") as copy:
            shutil.copyfileobj(original, copy)
            copy.flush()
            os.fsync(copy.fileno())
        draft.replace(target)
        path.unlink()
