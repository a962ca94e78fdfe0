"""The kinds of work that are measured, and the alternating rounds that compare them."""

import random
import time
from collections.abc import Sequence
from typing import Protocol

from .plan import Plan
from .processes import BenchError, Lab, say
from .servers import Server
from .sipp import RESPONSE_SECONDS, Outcome, Phones, Run

MOST_FAILURES = 0.001


class Load(Protocol):
    """Work at a rate that can be given to one server, round after round."""

    server: Server

    def perform(self, rate: float, seconds: float) -> tuple[int, int]:
        """Returns how many units of work were asked for, and how many were done."""


class Calls:
    """Precondition calls, from the first half of the users to the second, who may be in another network."""

    def __init__(self, lab: Lab, plan: Plan, server: Server, users: int, far_end: Server | None = None, first: int = 0) -> None:
        self.server = server
        middle = first + users // 2
        self._plan = plan
        self._callers = Phones(lab, server, range(first, middle))
        self._callees = Phones(lab, far_end or server, range(middle, first + users))
        self._random = random.Random(0)
        self._switch_on()

    def _switch_on(self) -> None:
        self._callers.register(self._plan.registration_rate)
        self._answering = self._callees.register(self._plan.registration_rate).answer_calls()

    def start_afresh(self) -> None:
        """Clears lost calls out of the server and the callees, so that they do not spoil the next run."""
        self._answering.stop()
        self.server.forget_calls()
        self._switch_on()

    def start(self, rate: float, seconds: float) -> Run:
        count = max(1, round(rate * seconds))
        pairs = list(zip(self._callers.users, map(self._callees.address_of, self._callees.users)))
        return self._callers.start("caller", self._random.sample(pairs, min(count, len(pairs))), rate, count)

    def run(self, rate: float, seconds: float) -> Outcome:
        outcome = self.start(rate, seconds).finish()
        say(f"{self.server.name}, {rate:g} calls/s for {seconds:g} s: {outcome}")
        return outcome

    def perform(self, rate: float, seconds: float) -> tuple[int, int]:
        outcome = self.run(rate, seconds)
        return outcome.offered, outcome.done


class Registrations:
    """First registrations: a challenge, then a binding, each for a user who has never registered."""

    def __init__(self, lab: Lab, server: Server, users: int) -> None:
        self.server = server
        self._phones = Phones(lab, server, range(users))
        self._used = 0
        server.provision(self._phones.users)

    def perform(self, rate: float, seconds: float) -> tuple[int, int]:
        users = self._phones.users[self._used : self._used + max(1, round(rate * seconds))]
        self._used += len(users)
        outcome = self._phones.start("register", ((user, "") for user in users), rate, len(users)).finish()
        say(f"{self.server.name}, {rate:g} registrations/s for {seconds:g} s: {outcome}")
        return outcome.offered, outcome.done


class Notifications:
    """Changes of presence, each of which every watcher is told of."""

    CHANGES_PER_RUN = 3
    SUBSCRIPTIONS_PER_SECOND = 300

    def __init__(self, plan: Plan, publishers: Phones, watchers: Phones) -> None:
        self.server = publishers.server
        self._plan = plan
        self._publishers = publishers
        self._watchers = len(watchers.users)
        for presentity in publishers.users:
            self.server.allow(presentity, watchers.users)
        rows = [(watcher, publishers.address_of(owner)) for owner in publishers.users for watcher in watchers.users]
        self._subscriptions = watchers.start("watcher", rows, self.SUBSCRIPTIONS_PER_SECOND, len(rows))
        limit = self._subscriptions.seconds + 6 * RESPONSE_SECONDS
        self._subscriptions.process.wait_until("each first NOTIFY", lambda: self.received() >= len(rows), limit)

    def received(self) -> int:
        return self._subscriptions.log.read_text().count("NOTIFY active") if self._subscriptions.log.exists() else 0

    def perform(self, rate: float, seconds: float) -> tuple[int, int]:
        per_run = self.CHANGES_PER_RUN * self._watchers
        runs = max(1, round(rate * seconds / per_run))
        before = self.received()
        rows = ((user, "") for user in self._publishers.users)
        self._publishers.start("publisher", rows, rate / per_run, runs, self._plan.change_pause_ms).finish()
        deadline = time.monotonic() + RESPONSE_SECONDS
        while (done := self.received() - before) < runs * per_run and time.monotonic() < deadline:
            time.sleep(0.2)
        say(f"{self.server.name}, {rate:g} NOTIFY/s for {seconds:g} s: {done} of {runs * per_run} arrived")
        return runs * per_run, done


def warm_up(plan: Plan, loads: Sequence[Load], rate: float) -> None:
    """A gentle start, so that a cold JVM has no backlog, and then rounds like those that will be measured."""
    for share in (0.25, *[1] * (plan.warm_rounds - 1))[: plan.warm_rounds]:
        for load in loads:
            load.perform(rate * share, plan.round_seconds)


def cpu_ms_each(plan: Plan, loads: Sequence[Load], rate: float) -> list[float]:
    """
    Each server's CPU for a unit of work, over alternating rounds. A server is charged for the others' rounds too, when
    its late timers and collections run. The last round's are missed, and the last warm-up round's stand in for them.
    """
    warm_up(plan, loads, rate)
    started = [load.server.cpu_ms() for load in loads]
    rounds = [[load.perform(rate, plan.round_seconds) for load in loads] for _ in range(plan.rounds)]
    costs = []
    for index, load in enumerate(loads):
        asked, done = map(sum, zip(*(results[index] for results in rounds)))
        if done == 0:
            raise BenchError(f"{load.server.name} completed none of {asked}")
        if done < asked * (1 - MOST_FAILURES):
            plan.doubts.append(f"{load.server.name} completed only {done} of {asked} at {rate:g}/s.")
        costs.append((load.server.cpu_ms() - started[index]) / done)
    return costs


def holds(plan: Plan, calls: Calls, rate: float, seconds: float) -> bool:
    """Whether nearly all calls complete. It does not count if SIPp fell behind, or the server only queued the calls."""
    outcome = calls.run(rate, seconds)
    if outcome.failed_share >= MOST_FAILURES:
        if outcome.lost > 0:
            calls.start_afresh()
        else:
            time.sleep(min(seconds, RESPONSE_SECONDS))
        return False
    return outcome.start_seconds < seconds * 1.03 + 0.2 and outcome.p99_ms() < plan.longest_set_up_ms


def highest_rate(plan: Plan, calls: Calls) -> int:
    """Finds the limit with short probes, then steps down by a tenth until a rate holds for the full time."""
    good, bad = 0, plan.call_rate
    while bad <= plan.rate_ceiling and holds(plan, calls, bad, plan.probe_seconds):
        good, bad = bad, bad * 2
    while good < plan.rate_ceiling and bad - good > max(10, good / 8):
        middle = (good + bad) // 2
        good, bad = (middle, bad) if holds(plan, calls, middle, plan.probe_seconds) else (good, middle)
    for _ in range(8):
        if good > 0 and holds(plan, calls, good, plan.hold_seconds):
            return good
        good = good * 9 // 10
    raise BenchError(f"{calls.server.name} held no rate for {plan.hold_seconds:g} s")
