"""SIPp as a bank of phones, and what its runs came to."""

import itertools
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from .processes import BENCH, BenchError, Child, Lab
from .servers import Server, password, user_name

RESPONSE_SECONDS = 8
_runs = itertools.count(1)


@dataclass(frozen=True)
class Outcome:
    """Of `offered` attempts, those that completed, and those refused with 503. The rest were lost."""

    offered: int
    completed: frozenset[int]
    shed: int
    delays_ms: Sequence[float]
    start_seconds: float

    @property
    def done(self) -> int:
        return len(self.completed)

    @property
    def lost(self) -> int:
        return self.offered - self.done - self.shed

    @property
    def failed_share(self) -> float:
        return 1 - self.done / self.offered

    def p99_ms(self) -> float:
        if not self.delays_ms:
            raise BenchError("no call completed, so there is no delay to report")
        return sorted(self.delays_ms)[int(len(self.delays_ms) * 0.99)]

    def __str__(self) -> str:
        return f"{self.offered} offered, {self.done} completed, {self.shed} shed with 503, {self.lost} lost"


@dataclass(frozen=True)
class Run:
    process: Child
    log: Path
    count: int
    seconds: float

    def lines(self) -> list[list[str]]:
        """What the scenario has logged so far, as words."""
        return [line.split() for line in self.log.read_text().splitlines() if line] if self.log.exists() else []

    def finish(self) -> Outcome:
        self.process.finish(self.seconds + 3 * RESPONSE_SECONDS)
        lines = self.lines()
        done = {int(words[1]): [float(word) for word in words[2:]] for words in lines if words[0] == "DONE"}
        times = [(t[0] + t[1] / 1e6, t[2] + t[3] / 1e6) for t in done.values() if len(t) == 4]
        return Outcome(
            offered=self.count,
            completed=frozenset(done),
            shed=sum(words[0] == "SHED" for words in lines),
            delays_ms=[(end - start) * 1000 for start, end in times],
            start_seconds=max(times)[0] - min(times)[0] if times else 0,
        )


class Phones:
    """Many users behind one address and port, from which they register and then call or answer."""

    PORT = 25100
    REGISTRATION_PASSES = 10

    def __init__(self, lab: Lab, server: Server, users: range, host: str | None = None, port: int = PORT) -> None:
        self.server = server
        self.users = users
        self.address = (host or lab.new_host(), port)
        self._lab = lab

    def register(self, rate: float) -> "Phones":
        """Provisions and registers them all. Those whom a cold server sheds try again, more slowly."""
        self.server.provision(self.users)
        waiting: Sequence[int] = self.users
        for attempt in range(1, self.REGISTRATION_PASSES + 1):
            rows = ((user, "") for user in waiting)
            completed = self.start("register", rows, rate / attempt, len(waiting)).finish().completed
            waiting = [user for number, user in enumerate(waiting, 1) if number not in completed]
            if not waiting:
                return self
        raise BenchError(f"{len(waiting)} users could not register at {self.server.name}; see {self._lab.folder}")

    def address_of(self, user: int) -> str:
        return f"{user_name(user)}@{self.server.domain}"

    def start(self, scenario: str, rows: Iterable[tuple[int, str]], rate: float, count: int, pause_ms: int = 100) -> Run:
        """Runs a scenario `count` times, going round the rows of (user, other party)."""
        name = f"{next(_runs):03d}-{self.server.name}-{scenario}"
        fields = self._lab.folder / f"{name}.csv"
        self._lab.callback(fields.unlink)
        fields.write_text("SEQUENTIAL\n" + "".join(f"{user_name(n)};{password(n)};{other}\n" for n, other in rows))
        target = f"{self.server.sip[0]}:{self.server.sip[1]}"
        options = [target, "-inf", fields, "-r", rate, "-m", count, "-d", pause_ms]
        # A watcher outlives whatever a shed SUBSCRIBE's retransmission brings; a caller gives up at the unexpected.
        options += ["-default_behaviors", "none" if scenario == "watcher" else "abortunexp"]
        return Run(self._spawn(name, scenario, options), self._lab.folder / f"{name}.log", count, count / rate)

    def answer_calls(self) -> Child:
        callee = self._spawn(f"{next(_runs):03d}-{self.server.name}-callee", "callee", ["-default_behaviors", "none"])
        callee.wait_for_udp(self.address)
        return callee

    def _spawn(self, name: str, scenario: str, options: Sequence[object]) -> Child:
        host, port = self.address
        command = [
            *("sipp", *options, "-sf", BENCH / "sipp" / f"{scenario}.xml", "-nostdin"),
            *("-i", host, "-bind_local", "-p", port, "-mi", host, "-mp", port + 2, "-ci", host, "-cp", port + 8),
            *("-key", "domain", self.server.domain, "-auth_uri", self.server.domain),
            *("-recv_timeout", RESPONSE_SECONDS * 1000, "-timer_resol", 1, "-buff_size", 4 << 20, "-l", 19_000),
            *("-trace_err", "-error_file", f"{name}.err", "-trace_logs", "-log_file", f"{name}.log"),
        ]
        return self._lab.spawn(name, command)
