"""The files inside a path: itself, a folder's, or an archive's. Packing is recognised by content."""

import bz2
import gzip
import hashlib
import io
import lzma
import os
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path, PurePosixPath
from typing import IO, Any, cast

from windstore.errors import WindstoreError
from windstore.readers import limits

_CHUNK = 2 << 20
_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_PACKINGS: dict[bytes, Callable[[IO[bytes]], Any]] = {b"\x1f\x8b": gzip.open, b"BZh": bz2.open, b"\xfd7zXZ": lzma.open}
_DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, RuntimeError, ValueError)
_WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_CLUTTER = {"__macosx", "thumbs.db", "desktop.ini"}


@dataclass(frozen=True)
class Document:
    """One file. Nothing is opened until it is read, and whatever is wrong with it is raised then."""

    name: str
    """For messages. A member of an archive is `archive.zip/member.csv`."""
    opener: Callable[[], IO[bytes]]
    size: int = 0
    """Bytes on disk."""
    archive: zipfile.ZipFile | None = None
    """Where the document is a zip whose members belong together: a DWD download or a workbook."""

    @property
    def file_name(self) -> str:
        return PurePosixPath(self.name.replace("\\", "/")).name

    @cached_property
    def sha256(self) -> str:
        with _explained(self.name), self.opener() as stream:
            return hashlib.file_digest(cast(io.BufferedReader, stream), "sha256").hexdigest()

    @property
    def is_workbook(self) -> bool:
        if self.archive:
            return not _WORKBOOK_PARTS.isdisjoint(self.archive.namelist())
        return self.head(4) == b"\xd0\xcf\x11\xe0"

    def members(self) -> "Iterator[Document]":
        return _members(self.archive, self.name) if self.archive else iter(())

    def member(self, prefix: str) -> "Document | None":
        """The text file in `archive` whose name starts so, in any letter case."""
        for member in self.members():
            if member.file_name.lower().startswith(prefix) and member.name.lower().endswith(".txt"):
                return member
        return None

    def head(self, size: int) -> bytes:
        return next(self.chunks(size), b"")

    def chunks(self, size: int = _CHUNK) -> Iterator[bytes]:
        """The content, unpacked."""
        with _explained(self.name), ExitStack() as stack:
            stream = stack.enter_context(self.opener())
            for _ in range(limits.NESTING):
                start = stream.read(8)
                stream.seek(0)
                if unpack := next((opener for mark, opener in _PACKINGS.items() if start.startswith(mark)), None):
                    stream = stack.enter_context(unpack(stream))
            total = 0
            while chunk := stream.read(size):
                total += len(chunk)
                limits.check_unpacked(self.name, total, self.size)
                yield chunk


def documents(path: Path, name: str | None = None) -> Iterator[Document]:
    """Every file in `path`, by name. `name` stands for the path in messages."""
    name = name or str(path)
    try:
        if path.is_dir():
            yield from _folder(path, name)
            return
        size = path.stat().st_size
        if not path.is_file():
            raise WindstoreError(f"{name}: this is a pipe or a device. Save its content to a file first.")
        limits.check_size(name, size, limits.FILE_BYTES, "its size")
    except (OSError, WindstoreError) as error:
        yield _unreadable(name, error)
        return
    yield from _unzipped(Document(name, lambda: path.open("rb"), size), path, depth=0)


def _folder(folder: Path, name: str) -> Iterator[Document]:
    for parent, folders, files in os.walk(folder):
        folders[:] = sorted(entry for entry in folders if not _is_clutter(entry))
        for path in sorted(Path(parent, entry) for entry in files if not _is_clutter(entry)):
            yield from documents(path, str(Path(name, path.relative_to(folder))))


def _unzipped(document: Document, path: Path | None, depth: int) -> Iterator[Document]:
    try:
        archive = _archive(document, path, depth)
    except WindstoreError as error:
        yield _unreadable(document.name, error)
        return
    if archive is None:
        yield document
        return
    whole = Document(document.name, document.opener, document.size, archive)
    members = list(whole.members())
    measured = [member.file_name for member in members if not member.file_name.startswith("Metadaten_")]
    if whole.is_workbook or (len(measured) == 1 and measured[0].lower().startswith("produkt_")):
        yield whole
    elif not members:
        yield _unreadable(document.name, WindstoreError(f"{document.name}: the archive is empty. Fetch it again."))
    else:
        for member in members:
            yield from _unzipped(member, None, depth + 1)


def _archive(document: Document, path: Path | None, depth: int) -> zipfile.ZipFile | None:
    name = document.name
    with _explained(name), document.opener() as stream:
        if stream.read(4) not in _ZIP:
            return None
        if depth >= limits.NESTING:
            raise WindstoreError(f"{name}: zips are nested more than {limits.NESTING} deep. Unpack the outer one.")
        if path:
            return zipfile.ZipFile(path)
        stream.seek(0)
        content = stream.read(limits.INNER_ZIP_BYTES + 1)
        limits.check_size(name, len(content), limits.INNER_ZIP_BYTES, "the size of a zip inside a zip")
        return zipfile.ZipFile(io.BytesIO(content))


def _members(archive: zipfile.ZipFile, name: str) -> Iterator[Document]:
    for entry in sorted(archive.infolist(), key=lambda entry: entry.filename):
        parts = PurePosixPath(entry.filename.replace("\\", "/")).parts
        if parts and not entry.is_dir() and not any(map(_is_clutter, parts)):
            inner = f"{name}/{entry.filename}"
            yield Document(inner, partial(_open_member, archive, entry, inner), entry.compress_size)


def _open_member(archive: zipfile.ZipFile, entry: zipfile.ZipInfo, name: str) -> IO[bytes]:
    if entry.flag_bits & 1:
        raise WindstoreError(f"{name}: it is protected by a password. Unpack it first.")
    limits.check_unpacked(name, entry.file_size, entry.compress_size)
    return archive.open(entry)


def _is_clutter(name: str) -> bool:
    return (name.startswith((".", "~$")) and name != "..") or name.lower() in _CLUTTER


def _unreadable(name: str, error: Exception) -> Document:
    def refuse() -> IO[bytes]:
        raise error

    return Document(name, refuse)


@contextmanager
def _explained(name: str) -> Iterator[None]:
    try:
        yield
    except (OSError, *_DAMAGE) as error:
        if isinstance(error, OSError) and error.filename:
            raise WindstoreError(f"{name}: {error.strerror}. Check the path and its permissions.") from None
        raise WindstoreError(f"{name}: the file is damaged or cut short ({error}). Copy or fetch it again.") from None
