"""Whatever is done to a file, it is read or refused with a message."""

import contextlib
import gzip
import random

import numpy as np
import pytest

from tests.readers import files
from tests.readers.samples import SAMPLES, TMY3, WASP
from tests.readers.test_documents import DWD, workbook, zipped
from tests.readers.test_tables import CLEAN, MAST, SAME
from windstore.errors import WindstoreError
from windstore.readers.documents import documents
from windstore.readers.lists import read_maxima, read_power_curve, read_sample
from windstore.readers.registry import read, station_code

SPLINTERS = [
    *(bytes([code]) for code in b',;|\t"\n\r :-.#0\0\xff\xc3'),
    *(b"1e999", b"nan", b"-999", b"9" * 30, b"24:00", b"13/13/13", b"+99:99", "²٣".encode(), b"speed", b"\n\n"),
]
TEXTS = {name: sample[2] for name, sample in SAMPLES.items()} | {"tmy3": TMY3, "mast": MAST}
TEXTS |= {name: SAME[name] for name in ("german", "utf-16", "spaces", "remarks", "titles", "column of units")}
LISTS = [
    WASP,
    "speed;hours\n0-1;5\n1-2;7,5\n>2;1\n",
    "year,speed\n1950,30\n1951,32\n",
    "v,P [kW]\n3,0\n4,1\n",
    "1\n2\n3\n",
]


def mangled(content, seed, count=40):
    chance = random.Random(seed)
    content = content.encode() if isinstance(content, str) else content
    for _ in range(count):
        changed = content
        for _ in range(chance.choice([1, 1, 2, 5])):
            start = chance.randrange(len(changed) + 1)
            end = start + chance.choice([0, 1, 1, 4, 20, 10_000])
            middle = chance.choice([b"", chance.choice(SPLINTERS), chance.choice(SPLINTERS), changed[start:end] * 2])
            changed = changed[:start] + middle + changed[end:]
        yield changed


def check_read_or_refused(document):
    station_code(document)
    try:
        reading = read(document)
    except WindstoreError as error:
        assert document.name in str(error)
        return
    for recording in reading.recordings:
        arrays = [value for value in vars(recording).values() if isinstance(value, np.ndarray)]
        assert {len(array) for array in arrays} == {len(recording.time)}
        assert len(recording.time) <= reading.rows
        assert all(not np.isinf(array).any() for array in arrays)
        assert np.isfinite(recording.speed).any()


@pytest.mark.parametrize("name", TEXTS)
def test_mangled_text(name):
    for content in mangled(TEXTS[name], seed=name):
        check_read_or_refused(files.document(content))


def test_mangled_archives_and_workbooks(tmp_path):
    path = workbook(tmp_path / "a", Data=[line.split(",") for line in CLEAN.splitlines()])
    for seed, original in enumerate(
        [path.read_bytes(), zipped(DWD), zipped({"a": CLEAN}), gzip.compress(CLEAN.encode())]
    ):
        for content in mangled(original, seed):
            path.write_bytes(content)
            for document in documents(path):
                check_read_or_refused(document)


@pytest.mark.parametrize("original", LISTS)
def test_mangled_lists(tmp_path, original):
    for content in mangled(original, seed=original):
        (tmp_path / "a").write_bytes(content)
        for reader in (read_sample, read_maxima, read_power_curve):
            with contextlib.suppress(WindstoreError):
                arrays = [value for value in vars(reader(tmp_path / "a")).values() if isinstance(value, np.ndarray)]
                assert all(len(array) and np.isfinite(array).all() for array in arrays)
