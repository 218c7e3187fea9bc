"""`windstore --help` against importing the libraries that a command line needs anyway."""

import sys

from benchmarks.harness import WINDSTORE, process_cost, verdict

_REPEATS = 15
# `import rich` alone loads almost nothing of Rich, and any use of it needs its console. Both are shown.
_PEERS = ("import typer, rich.console", "import typer, rich")


def main() -> None:
    commands = [(*WINDSTORE, "--help"), *((sys.executable, "-c", peer) for peer in _PEERS)]
    rounds = [[process_cost(*command).seconds for command in commands] for _ in range(_REPEATS)]
    ours, *peers = map(min, zip(*rounds, strict=True))
    for peer, theirs in zip(_PEERS, peers, strict=True):
        measured = f"{ours * 1000:.0f} ms against {theirs * 1000:.0f} ms, {ours / theirs:.2f} times"
        verdict(f"--help against `{peer}`", measured, "under 2", ours < 2 * theirs)


if __name__ == "__main__":
    main()
