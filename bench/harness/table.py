"""The rows of the performance table. Each group of rows starts its own servers."""

import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

from .loads import Calls, Notifications, Registrations, cpu_ms_each, highest_rate, warm_up
from .plan import Plan
from .processes import Lab
from .servers import Kamailio, Server, Waypost
from .sipp import Phones

HEADER = "| Work | Waypost | Against | Result | Must reach | Aim | Verdict |\n|---|---|---|---|---|---|---|"


@dataclass(frozen=True)
class Row:
    work: str
    ours: str
    against: str
    result: float
    unit: str
    must: float
    aim: float

    def _reaches(self, bound: float) -> bool:
        return self.result <= bound if self.aim < self.must else self.result >= bound

    def __str__(self) -> str:
        verdict = "aim met" if self._reaches(self.aim) else "met" if self._reaches(self.must) else "short"
        figures = (f"{round(figure, 2):g}{self.unit}" for figure in (self.result, self.must, self.aim))
        return "| " + " | ".join((self.work, self.ours, self.against, *figures, verdict)) + " |"


def cpu_row(work: str, ours: float, theirs: float, against: str, must: float, aim: float) -> Row:
    ratio = ours / theirs if theirs else float("inf")
    return Row(work, f"{ours:.3f} ms", f"{theirs:.3f} ms ({against})", ratio, "x", must, aim)


class CallRows:
    """The rows that share one warm node and one Kamailio chain, both with registered users."""

    def __init__(self, lab: Lab, plan: Plan) -> None:
        self._lab = lab
        self._plan = plan
        self._node = Waypost(lab, plan.settings).start()
        self._ours = Calls(lab, plan, self._node, plan.users)
        self._is_warm = False

    @cached_property
    def _theirs(self) -> Calls:
        return Calls(self._lab, self._plan, Kamailio(self._lab, "PIS", self._plan.kamailio_megabytes), self._plan.users)

    def _warm(self) -> None:
        if not self._is_warm:
            warm_up(self._plan, [self._ours], self._plan.call_rate)
            self._is_warm = True

    def call(self) -> Iterator[Row]:
        ours, theirs = cpu_ms_each(self._plan, [self._ours, self._theirs], self._plan.call_rate)
        self._is_warm = True
        yield cpu_row(f"CPU per precondition call at {self._plan.call_rate} calls/s", ours, theirs, "Kamailio", 1.25, 0.5)

    def heap(self) -> Iterator[Row]:
        self._warm()
        run = self._ours.start(self._plan.call_rate, self._plan.steady_seconds + 3)
        time.sleep(self._plan.steady_seconds)
        megabytes = self._node.live_heap_bytes() / 1e6
        outcome = run.finish()
        if outcome.failed_share > 0.05:
            self._plan.doubts.append(f"The heap was read with {outcome}.")
        yield Row(f"Live heap at {self._plan.call_rate} calls/s", f"{megabytes:.0f} MB", "", megabytes, " MB", 400, 150)

    def rate(self) -> Iterator[Row]:
        self._warm()
        plan = self._plan
        ours = highest_rate(plan, self._ours)
        our_delay = self._ours.run(ours / 2, 2 * plan.round_seconds).p99_ms()
        theirs = highest_rate(plan, self._theirs)
        their_delay = self._theirs.run(theirs / 2, 2 * plan.round_seconds).p99_ms()
        work = f"Highest rate held for {plan.hold_seconds} s with under 0.1% failures"
        yield Row(work, f"{ours}/s", f"{theirs}/s (Kamailio)", ours / theirs, "x", 0.75, 1.5)
        work = "INVITE to 183, p99, at half of the highest rate"
        yield Row(work, f"{our_delay:.1f} ms", f"{their_delay:.1f} ms (Kamailio)", our_delay, " ms", 30, 10)


def register(lab: Lab, plan: Plan) -> Iterator[Row]:
    users = plan.registration_rate * plan.round_seconds * (plan.warm_rounds + plan.rounds)
    servers: list[Server] = [Waypost(lab, plan.settings).start(), Kamailio(lab, "PIS", plan.kamailio_megabytes)]
    ours, theirs = cpu_ms_each(plan, [Registrations(lab, server, users) for server in servers], plan.registration_rate)
    yield cpu_row("CPU per stored registration", ours, theirs, "Kamailio, in memory", 2, 1)


class _BehindCx:
    """CSCFs on one node and their HSS on another. The CPU is that of both."""

    def __init__(self, lab: Lab, plan: Plan) -> None:
        self.hss = Waypost(lab, plan.settings, "HSS")
        cscfs = self._cscfs = Waypost(lab, plan.settings, "CSCFs")
        self.hss.start("roles=hss", "diameter.host=hss", "diameter.port=23868", f"diameter.peers=cscfs={cscfs.sip[0]}")
        cscfs.start("diameter.host=cscfs", f"diameter.peers=hss={self.hss.sip[0]}:23868", "hss.diameter=hss")
        self.name, self.domain, self.sip = "Waypost by Cx", cscfs.domain, cscfs.sip
        self.provision, self.allow, self.forget_calls = self.hss.provision, cscfs.allow, cscfs.forget_calls
        self.readings: list[tuple[float, float]] = []

    def cpu_ms(self) -> float:
        self.readings.append((self._cscfs.cpu_ms(), self.hss.cpu_ms()))
        return sum(self.readings[-1])

    def share_of_cscfs(self) -> float:
        """Between the first reading and the last."""
        cscfs, hss = (last - first for first, last in zip(self.readings[0], self.readings[-1]))
        return cscfs / (cscfs + hss)


def cx(lab: Lab, plan: Plan) -> Iterator[Row]:
    """At half the rate of the register row, since two nodes share the machine."""
    rate = max(1, plan.registration_rate // 2)
    users = rate * plan.round_seconds * (plan.warm_rounds + plan.rounds)
    by_cx = _BehindCx(lab, plan)
    servers: list[Server] = [by_cx, Waypost(lab, plan.settings).start()]
    both, built_in = cpu_ms_each(plan, [Registrations(lab, server, users) for server in servers], rate)
    yield cpu_row("CPU per registration by Cx, at the CSCFs", both * by_cx.share_of_cscfs(), built_in, "built-in HSS", 2, 1.5)
    yield cpu_row("The same with the HSS's node", both, built_in, "built-in HSS", 2, 1.5)


def notify(lab: Lab, plan: Plan) -> Iterator[Row]:
    """Both are presence servers alone, with SIPp as the S-CSCF in front of them."""
    loads = []
    front = lab.new_host()
    node = Waypost(lab, plan.settings).start("roles=presence", f"peers.nodes={front}")
    servers: list[tuple[Server, str]] = [(node, front), (Kamailio(lab, ["AS"], plan.kamailio_megabytes), lab.new_host())]
    for server, host in servers:
        publishers = Phones(lab, server, range(plan.presentities), host)
        watchers = Phones(lab, server, range(plan.presentities, plan.presentities + plan.watchers), host, Phones.PORT + 10)
        loads.append(Notifications(plan, publishers, watchers))
    ours, theirs = cpu_ms_each(plan, loads, plan.notify_rate)
    yield cpu_row(f"CPU per presence NOTIFY with {plan.watchers} watchers each", ours, theirs, "Kamailio", 1.25, 0.5)


def thig(lab: Lab, plan: Plan) -> Iterator[Row]:
    """Three networks, one for each mode, call a fourth. Only the calling network's node is measured."""
    modes = ("off", "token", "b2bua")
    far = Waypost(lab, plan.settings, "far-network", "far.test")
    homes = [Waypost(lab, plan.settings, f"thig-{mode}", f"{mode}.test") for mode in modes]
    far.start(*_partners(homes))
    loads = []
    for index, (mode, home) in enumerate(zip(modes, homes)):
        home.start(f"thig.mode={mode}", *_partners([far]))
        loads.append(Calls(lab, plan, home, plan.users, far, first=index * plan.users))
    without, *hidden = cpu_ms_each(plan, loads, plan.call_rate)
    for mode, cost in zip(modes[1:], hidden):
        yield cpu_row(f"CPU per call through the THIG in `{mode}` mode", cost, without, "no THIG", 2, 1.2)


def _partners(nodes: list[Waypost]) -> list[str]:
    return [
        "peers.partners=" + ",".join(f"{node.domain}={node.sip[0]}" for node in nodes),
        "routing.routes=" + ",".join(f"{node.domain}={node.sip[0]}:{node.sip[1]}" for node in nodes),
    ]


def scale(lab: Lab, plan: Plan) -> Iterator[Row]:
    sizes = (plan.many_users, plan.few_users)
    nodes = [Waypost(lab, plan.settings, f"users-{size}").start() for size in sizes]
    many, few = cpu_ms_each(plan, [Calls(lab, plan, node, size) for node, size in zip(nodes, sizes)], plan.call_rate)
    yield cpu_row(f"CPU per call with {plan.many_users:,} registered users", many, few, f"{plan.few_users:,} users", 1.1, 1)
    time.sleep(plan.steady_seconds)
    large, small = (node.live_heap_bytes() for node in nodes)
    each = (large - small) / (plan.many_users - plan.few_users) / 1000
    against = f"{small / 1e6:.0f} MB ({plan.few_users:,} users)"
    yield Row("Heap for each registered user", f"{large / 1e6:.0f} MB", against, each, " kB", 4, 1.5)


CALL_ROWS = {"call": CallRows.call, "heap": CallRows.heap, "rate": CallRows.rate}
OTHER_ROWS: dict[str, Callable[[Lab, Plan], Iterator[Row]]] = {
    "register": register,
    "cx": cx,
    "notify": notify,
    "thig": thig,
    "scale": scale,
}
