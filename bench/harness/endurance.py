"""Runs that pass or fail: leaks, overload and the soak."""

import statistics
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

from .loads import MOST_FAILURES, Calls, Notifications, highest_rate, warm_up
from .plan import Plan
from .processes import Lab, say
from .servers import Waypost
from .sipp import Phones

SETTLE_SECONDS = 120
RECOVERY_SECONDS = 10
HEAP_SAMPLES = 30


@dataclass(frozen=True)
class Check:
    claim: str
    holds: bool
    measured: str

    def __str__(self) -> str:
        return f"{'PASS' if self.holds else 'FAIL'}  {self.claim}: {self.measured}"


def _no_errors(node: Waypost) -> Check:
    return Check("The node logged no error", node.logged_errors() == 0, f"{node.logged_errors()} in {node.process.log}")


def leak(lab: Lab, plan: Plan) -> Iterator[Check]:
    node = Waypost(lab, plan.settings).start()
    before = node.call_gauges()
    calls = Calls(lab, plan, node, plan.users)
    outcome = calls.run(plan.steady_rate, plan.leak_calls / plan.steady_rate)
    yield Check(f"No call fails at {plan.steady_rate}/s", outcome.done == outcome.offered, str(outcome))
    after = node.settle(SETTLE_SECONDS)
    for name, value in after.items():
        yield Check(f"{name} is back at its start", value == before.get(name, 0), f"{before.get(name, 0):g}, then {value:g}")
    yield _no_errors(node)


def overload(lab: Lab, plan: Plan) -> Iterator[Check]:
    node = Waypost(lab, plan.settings).start()
    calls = Calls(lab, plan, node, plan.users)
    warm_up(plan, [calls], plan.call_rate)
    capacity = plan.capacity or highest_rate(plan, calls)

    run = calls.start(3 * capacity, plan.hold_seconds)
    resident = []
    for _ in range(3):
        time.sleep(plan.hold_seconds / 3)
        resident.append(node.process.resident_bytes() / 1e6)
    outcome = run.finish()
    seconds = max(plan.hold_seconds, outcome.start_seconds)
    offered = (outcome.done + outcome.shed) / seconds
    yield Check(
        f"At three times {capacity}/s, over 80% of that rate completes",
        outcome.done / seconds > 0.8 * capacity,
        f"{outcome.done / seconds:.0f}/s completed of {offered:.0f}/s answered; {outcome}",
    )
    sizes = ", ".join(f"{size:.0f}" for size in resident)
    yield Check("Memory levels off", resident[-1] < 1.25 * resident[-2], f"{sizes} MB resident after each third")

    time.sleep(min(RECOVERY_SECONDS, plan.hold_seconds))
    outcome = calls.run(capacity / 2, plan.round_seconds)
    yield Check("Ten seconds later, half of that rate completes", outcome.failed_share < MOST_FAILURES, str(outcome))

    node.process.stop()
    node.start()
    outcome = calls.run(capacity, 2 * plan.round_seconds)
    is_shed = outcome.done > 0 and outcome.lost < MOST_FAILURES * outcome.offered
    yield Check(f"A cold node at {capacity}/s sheds calls and does not lose them", is_shed, str(outcome))
    yield _no_errors(node)


def soak(lab: Lab, plan: Plan) -> Iterator[Check]:
    node = Waypost(lab, plan.settings).start()
    calls = Calls(lab, plan, node, plan.users)
    refreshers, publishers, watchers = (
        Phones(lab, node, range(block * plan.users, block * plan.users + count)).register(plan.registration_rate)
        for block, count in enumerate((plan.users, plan.presentities, plan.watchers), 1)
    )
    presence = Notifications(plan, publishers, watchers)
    warm_up(plan, [calls], plan.steady_rate)

    rate, seconds = plan.steady_rate, plan.soak_seconds
    calling = calls.start(rate, seconds)
    registering = refreshers.start("register", ((user, "") for user in refreshers.users), rate, rate * seconds)
    samples = max(3, min(HEAP_SAMPLES, seconds // 10))
    heap = []
    with ThreadPoolExecutor() as background:
        notifying = background.submit(presence.perform, 2 * rate, seconds)
        started = time.monotonic()
        try:
            for sample in range(samples):
                time.sleep(max(0, started + (sample + 0.5) * seconds / samples - time.monotonic()))
                heap.append(node.live_heap_bytes() / 1e6)
                say(f"live heap {heap[-1]:.1f} MB")
        except BaseException:
            # Ends the publisher, which the background thread is waiting for.
            lab.close()
            raise

    for work, outcome in (("call", calling.finish()), ("registration", registering.finish())):
        yield Check(f"No {work} fails in {seconds} s", outcome.done == outcome.offered, str(outcome))
    expected, arrived = notifying.result()
    yield Check("Every NOTIFY arrives", arrived >= expected, f"{arrived} of {expected}")
    # The first third is left out: the trace buffer and the caches are still filling.
    third = samples // 3
    middle, last = statistics.median(heap[third:-third]), statistics.median(heap[-third:])
    yield Check("The live heap is flat", last < middle * 1.05 + 2, " ".join(f"{size:.0f}" for size in heap) + " MB")
    yield _no_errors(node)


RUNS: dict[str, Callable[[Lab, Plan], Iterator[Check]]] = {"leak": leak, "overload": overload, "soak": soak}
