"""The sizes and durations of a run. Each is also a command-line option."""

from dataclasses import dataclass, field
from typing import Any


def _option(default: int, description: str) -> Any:
    return field(default=default, metadata={"help": description})


@dataclass(frozen=True)
class Plan:
    rounds: int = _option(6, "measured rounds for each server")
    warm_rounds: int = _option(6, "rounds before those, of which the first is at a quarter of the rate")
    round_seconds: int = _option(10, "the length of a round")
    users: int = _option(2_000, "registered users who make and take the calls")
    call_rate: int = _option(200, "calls a second, for CPU and heap")
    registration_rate: int = _option(700, "registrations a second")
    notify_rate: int = _option(3_000, "NOTIFY requests a second")
    presentities: int = _option(40, "users who publish presence")
    watchers: int = _option(100, "watchers of each of those")
    change_pause_ms: int = _option(1_500, "the time between one user's changes of presence")
    probe_seconds: int = _option(6, "each step of the search for the highest rate")
    hold_seconds: int = _option(60, "how long the highest rate, and overload, must be held")
    longest_set_up_ms: int = _option(1_000, "the p99 from INVITE to 183 above which a rate does not count as held")
    rate_ceiling: int = _option(6_400, "where that search stops")
    steady_seconds: int = _option(40, "load before the heap is read, and the most to wait for timers after load")
    few_users: int = _option(10_000, "the small network of the scale rows")
    many_users: int = _option(100_000, "the large network of the scale rows")
    kamailio_megabytes: int = _option(2_048, "shared memory of each Kamailio instance")
    leak_calls: int = _option(10_000, "calls of the leak run")
    steady_rate: int = _option(50, "calls a second in the leak run and the soak")
    capacity: int = _option(0, "calls a second that the overload run triples; 0 measures it first")
    soak_seconds: int = _option(1_800, "the length of the soak, under the 3,600 s that its registrations last")
    settings: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)


SMOKE = Plan(
    rounds=1,
    warm_rounds=0,
    round_seconds=1,
    users=20,
    call_rate=10,
    registration_rate=40,
    notify_rate=30,
    presentities=4,
    watchers=5,
    change_pause_ms=500,
    probe_seconds=1,
    hold_seconds=1,
    longest_set_up_ms=60_000,
    rate_ceiling=10,
    steady_seconds=1,
    few_users=20,
    many_users=100,
    kamailio_megabytes=32,
    leak_calls=20,
    steady_rate=10,
    capacity=5,
    soak_seconds=12,
    settings=["limits.admission-delay=20s"],
)
