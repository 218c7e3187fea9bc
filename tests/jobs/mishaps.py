"""Nights in processes of their own, which meet with a mishap."""

import multiprocessing
import os
import resource
import signal
import sys

from sqlalchemy import Engine, event

from windstore.cli import invoke

_PRELOADED = ["tests.jobs.warm_up", "psycopg", "sqlalchemy.dialects.postgresql"]


def night(folder, kill_at=None, largest_file=None):
    """`windstore run` on the home in `folder`. Gives its exit status and its output.

    The output has a line `moment: KIND` just before each commit, renaming of a file and write to a mail server.
    The process gets SIGKILL at the moment numbered `kill_at`.
    """
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(_PRELOADED)
    reading, writing = context.Pipe(duplex=False)
    process = context.Process(target=_night, args=(folder, kill_at, largest_file, writing))
    process.start()
    writing.close()
    with reading, open(reading.fileno(), closefd=False) as pipe:
        output = pipe.read()
    process.join()
    return process.exitcode, output


def moments(output):
    return [line.removeprefix("moment: ") for line in output.splitlines() if line.startswith("moment: ")]


def _night(folder, kill_at, largest_file, pipe):
    for stream in (sys.stdout, sys.stderr):
        os.dup2(pipe.fileno(), stream.fileno())
    # The inherited stream may believe that it is a file, and try to seek.
    sys.stdout = open(sys.stdout.fileno(), "w", closefd=False)  # noqa: SIM115
    for name in [name for name in os.environ if name.startswith("WINDSTORE_")]:
        del os.environ[name]
    if largest_file:
        sys.dont_write_bytecode = True
        resource.setrlimit(resource.RLIMIT_FSIZE, (largest_file, largest_file))
    passed = []

    def moment(kind):
        if len(passed) == kill_at:
            os.kill(os.getpid(), signal.SIGKILL)
        passed.append(kind)
        print(f"moment: {kind}", flush=True)

    def audit(name, arguments):
        if name == "smtplib.send":
            moment("mail" if len(arguments[1]) > 1000 else "smtp")
        elif name == "os.rename" and str(arguments[0]).startswith(str(folder)):
            moment("rename")

    event.listen(Engine, "commit", lambda _: moment("commit"))
    sys.addaudithook(audit)
    sys.exit(invoke(["run", "--home", str(folder), "--workers", "1"]))
