"""Child processes: starting, measuring and ending them."""

import os
import signal
import socket
import subprocess
import sys
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack, suppress
from pathlib import Path

BENCH = Path(__file__).resolve().parent.parent
Address = tuple[str, int]


class BenchError(Exception):
    """A run could not be set up, or its figures would mean nothing."""


def say(text: str) -> None:
    print(time.strftime("%T"), text, file=sys.stderr, flush=True)


class Lab(ExitStack):
    """A folder for logs, loopback addresses, and children that end when the lab does."""

    def __init__(self, folder: Path) -> None:
        super().__init__()
        folder.mkdir(parents=True)
        self.folder = folder
        self._addresses = 0

    def new_host(self) -> str:
        self._addresses += 1
        return f"127.8.1.{self._addresses}"

    def spawn(self, name: str, command: Sequence[object], environment: Mapping[str, str] | None = None) -> "Child":
        child = Child(self.folder / f"{name}.out", [str(word) for word in command], environment)
        self.callback(child.stop)
        return child


class Child:
    def __init__(self, log: Path, command: list[str], environment: Mapping[str, str] | None) -> None:
        self.log = log
        with log.open("ab") as output:
            self._process = subprocess.Popen(
                command, cwd=log.parent, env=environment, stdin=subprocess.DEVNULL, stdout=output, stderr=output
            )
        self.pid = self._process.pid

    def is_running(self) -> bool:
        return self._process.poll() is None

    def wait_until(self, what: str, condition: Callable[[], bool], seconds: float = 240) -> None:
        deadline = time.monotonic() + seconds
        while not condition():
            if not self.is_running() or time.monotonic() > deadline:
                raise BenchError(f"gave up waiting for {what}; {self.log} ends with:\n{self.log.read_text()[-2000:]}")
            time.sleep(0.1)

    def wait_for_udp(self, address: Address) -> None:
        bound = f"{int.from_bytes(socket.inet_aton(address[0]), sys.byteorder):08X}:{address[1]:04X} "
        self.wait_until(f"a socket on {address}", lambda: bound in Path("/proc/net/udp").read_text())

    def finish(self, seconds: float) -> None:
        """Lets the child end by itself within a limit, and then stops it."""
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(seconds)
        self.stop()

    def stop(self) -> None:
        if not self.is_running():
            return
        family = self._family()
        self._process.terminate()
        try:
            self._process.wait(20)
        except subprocess.TimeoutExpired:
            for pid in family:
                with suppress(ProcessLookupError):
                    os.kill(pid, signal.SIGKILL)
            self._process.wait()

    def cpu_ms(self) -> float:
        """User and system time of all threads of the child and its descendants."""
        if not self.is_running():
            raise BenchError(f"a server ended during the run; see {self.log}")
        ticks = sum(int(field) for fields in self._family().values() for field in fields[11:13])
        return ticks * 1000 / os.sysconf("SC_CLK_TCK")

    def resident_bytes(self) -> int:
        return sum(int(fields[21]) for fields in self._family().values()) * os.sysconf("SC_PAGE_SIZE")

    def _family(self) -> dict[int, list[str]]:
        """The fields of /proc/PID/stat after the name, for the child and its descendants."""
        stats = {}
        for file in Path("/proc").glob("[0-9]*/stat"):
            with suppress(OSError):
                stats[int(file.parent.name)] = file.read_text().rpartition(")")[2].split()
        family = [self.pid]
        for member in family:
            family += [pid for pid, fields in stats.items() if fields and int(fields[1]) == member]
        return {pid: stats[pid] for pid in family if pid in stats}
