"""Imported by the process that `mishaps` forks nights from, so that none of them pays for imports and templates."""

import gc
import io
import os
import tempfile
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path

from tests.jobs.nights import prepare_night
from windstore.cli import invoke
from windstore.home import init_home

for name in [name for name in os.environ if name.startswith("WINDSTORE_")]:
    del os.environ[name]
with tempfile.TemporaryDirectory() as folder, redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):
    prepare_night(init_home(Path(folder)), stations=1)
    invoke(["run", "--home", folder])
    gc.collect()
gc.freeze()
