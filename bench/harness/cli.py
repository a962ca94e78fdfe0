"""The command line."""

import argparse
import dataclasses
import os
import re
import signal
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from .endurance import RUNS, Check
from .plan import SMOKE, Plan
from .processes import BENCH, BenchError, Lab, say
from .table import CALL_ROWS, HEADER, OTHER_ROWS, CallRows, Row

TABLE = [*CALL_ROWS, *OTHER_ROWS]


def _parse() -> tuple[list[str], Plan]:
    parser = argparse.ArgumentParser(description="Measures Waypost on loopback. With no names: the whole table.")
    parser.add_argument("names", nargs="*", help=f"rows ({', '.join(TABLE)}) or runs ({', '.join(RUNS)})")
    parser.add_argument("--smoke", action="store_true", help="tiny sizes, which show only that the bench works")
    parser.add_argument("--set", action="append", default=[], metavar="KEY=VALUE", help="a setting for every node")
    options = [option for option in dataclasses.fields(Plan) if option.metadata]
    for option in options:
        description = f"{option.metadata['help']} ({option.default})".replace("%", "%%")
        parser.add_argument("--" + option.name.replace("_", "-"), type=int, metavar="N", help=description)
    arguments = parser.parse_args()
    for name in set(arguments.names) - {*TABLE, *RUNS}:
        parser.error(f"{name} is not one of: {', '.join([*TABLE, *RUNS])}")
    given = {option.name: value for option in options if (value := getattr(arguments, option.name)) is not None}
    for name, value in given.items():
        if value < (0 if name in ("warm_rounds", "capacity") else 1):
            parser.error(f"--{name.replace('_', '-')} cannot be {value}")
    base = SMOKE if arguments.smoke else Plan()
    plan = dataclasses.replace(base, settings=[*base.settings, *arguments.set], **given)
    return arguments.names or TABLE, plan


def _hardware() -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    gigabytes = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    return f"{len(os.sched_getaffinity(0))} cores of {model[1] if model else 'an unknown CPU'}, {gigabytes:.0f} GiB"


class _Report:
    """Collects results as they come, so that one failed group does not cost the others."""

    def __init__(self) -> None:
        self.folder = BENCH.parent / "target" / "bench" / f"{time.strftime('%Y%m%d-%H%M%S')}-{os.getpid()}"
        self.rows: list[Row] = []
        self.checks: list[Check] = []

    @contextmanager
    def lab(self, name: str) -> Iterator[Lab]:
        say(f"{name}: logs are in {self.folder / name}")
        try:
            with Lab(self.folder / name) as lab:
                yield lab
        except BenchError as error:
            self.add(iter([Check(f"The {name} run completes", False, str(error))]))

    def add(self, results: Iterator[Row] | Iterator[Check]) -> None:
        for result in results:
            say(str(result))
            if isinstance(result, Row):
                self.rows.append(result)
            else:
                self.checks.append(result)


def main() -> int:
    names, plan = _parse()
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))
    report = _Report()
    if call_rows := [measure for name, measure in CALL_ROWS.items() if name in names]:
        with report.lab("calls") as lab:
            shared = CallRows(lab, plan)
            for measure in call_rows:
                report.add(measure(shared))
    for name in dict.fromkeys(names):
        if run := OTHER_ROWS.get(name) or RUNS.get(name):
            with report.lab(name) as lab:
                report.add(run(lab, plan))

    table = [HEADER, *report.rows, ""] if report.rows else []
    source = f"From `{' '.join(['bench/run', *sys.argv[1:]])}` on {_hardware()}, shared with SIPp."
    text = "\n".join(map(str, [*table, *report.checks, *plan.doubts, source]))
    (report.folder / "report.md").write_text(text + "\n")
    print(text)
    return 0 if all(check.holds for check in report.checks) else 1
