"""Sources on the web: one URL, or the parts that a preset names. Each part is recorded once it is loaded."""

import re
import shutil
from collections.abc import Iterator
from contextlib import closing, contextmanager
from functools import partial
from pathlib import Path

from windstore import clock
from windstore.errors import WindstoreError
from windstore.home import Home
from windstore.intake.feeds.download import Downloader, UnavailableError
from windstore.intake.feeds.presets import PRESETS, Part, Wish
from windstore.intake.feeds.taking import Haul, take
from windstore.intake.feeds.urls import file_name, without_secrets
from windstore.store import sources
from windstore.store.database import DatabaseError
from windstore.store.models.sources import Source, SourceFile

_WEB_PAGE = re.compile(rb"(?:\xef\xbb\xbf)?\s*<(?:!doctype html|html|head|body)", re.IGNORECASE)


def check_remote(home: Home, source: Source, force: bool) -> Haul:
    with home.database.read() as session:
        known = sources.known_files(session, source.id)
    haul = Haul()
    with _scratch(home) as folder, closing(Downloader(home.settings.feeds, home.path)) as downloader:
        try:
            parts = _parts(source, force, downloader, folder)
            files = {} if force else dict(known)
            for part in parts:
                before = files.get(part.name)
                if before is None or not before.final:
                    try:
                        files[part.name] = _take_part(home, source, part, before, downloader, folder, haul)
                    except (UnavailableError, DatabaseError):
                        raise
                    except WindstoreError as error:
                        haul.problems.append(str(error))
        except UnavailableError as error:
            haul.problems.insert(0, str(error))
            haul.not_before = error.not_before
            return haul

    obsolete = known.keys() - {part.name for part in parts}
    if source.succeeded_at is None and not haul.problems and all(file.status == "absent" for file in files.values()):
        haul.problems.append(f"{source.label}: the provider has no wind for this id. Check it, and --since if given.")
        obsolete = set(files)
    with home.database.write() as session:
        sources.forget_files(session, source.id, obsolete)
    return haul


def _parts(source: Source, force: bool, downloader: Downloader, folder: Path) -> list[Part]:
    if source.kind == "url":
        return [Part(file_name(source.location), source.location, absent=())]
    preset = PRESETS[source.kind]
    wish = Wish(
        id=source.location,
        base=source.base_url or preset.base,
        since=source.since or preset.since,
        today=clock.now().date(),
        complete_on=source.succeeded_at.date() if source.succeeded_at and not force else None,
        read_page=partial(_read_page, downloader, folder / "listing"),
    )
    return list(preset.parts(wish))


def _read_page(downloader: Downloader, path: Path, url: str) -> str:
    downloader.get(url, path)
    return path.read_text(encoding="latin-1")


def _take_part(
    home: Home, source: Source, part: Part, before: SourceFile | None, downloader: Downloader, folder: Path, haul: Haul
) -> SourceFile:
    path = folder / part.name
    held = before if before and before.status != "refused" else None
    etag, last_modified = (held.etag, held.last_modified) if held else (None, None)
    answer = downloader.get(part.url, path, etag=etag, last_modified=last_modified, absent=part.absent)
    file = SourceFile(source_id=source.id, name=part.name, status="absent", signature=answer.sha256)
    file.etag, file.last_modified = answer.etag, answer.last_modified
    if held and answer.status == 304:
        file = held
    elif held and answer.status == 200 and answer.sha256 == held.signature:
        file.status = held.status
    elif answer.status == 200:
        taken = _load(home, source, part, path)
        file.status = "refused" if taken.problems else "loaded" if taken.summaries else "absent"
        haul.add(taken)
    path.unlink(missing_ok=True)

    closed = clock.now().date() >= part.closes or (part.once and file.status != "absent")
    # An archive that is refused twice, byte for byte the same, is bad at the provider's and will stay so.
    file.final = closed and (file.status != "refused" or (before is not None and before.signature == file.signature))
    with home.database.write() as session:
        sources.record_file(session, file)
    return file


def _load(home: Home, source: Source, part: Part, path: Path) -> Haul:
    with path.open("rb") as file:
        start = file.read(4096)
    if _WEB_PAGE.match(start):
        raise UnavailableError(
            f"{without_secrets(part.url)}: the server sent a web page, not measurements. It may be down for "
            "maintenance or want a login; otherwise give the address of the file itself."
        )
    return take(home, path, part.name, source.station, source.options)


@contextmanager
def _scratch(home: Home) -> Iterator[Path]:
    """In the home and under one name, so that the next run clears what a killed one has left."""
    folder = home.path / ".downloads"
    folder.mkdir(exist_ok=True)
    try:
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)
