"""The servers under test: Waypost with its shipped defaults, and Kamailio."""

import json
import os
import re
import secrets
import shutil
import sqlite3
import subprocess
import time
import urllib.error
import urllib.parse
import urllib.request
from collections.abc import Iterable, Sequence
from contextlib import closing
from pathlib import Path
from typing import Protocol

from .processes import BENCH, Address, BenchError, Child, Lab

HOME_DOMAIN = "ims.test"
_HTTP = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def user_name(number: int) -> str:
    return f"user{number:06d}"


def password(number: int) -> str:
    return f"pw-{user_name(number)}"


class Server(Protocol):
    name: str
    domain: str
    sip: Address

    def cpu_ms(self) -> float: ...

    def forget_calls(self) -> None: ...

    def provision(self, users: range) -> None: ...

    def allow(self, presentity: int, watchers: Iterable[int]) -> None: ...


class Waypost:
    """One node. It is not started until `start`, so that nodes can be told of each other first."""

    HTTP_PORT = 28080
    IMPORT_ROWS = 25_000
    process: Child

    def __init__(self, lab: Lab, settings: Sequence[str], name: str = "Waypost", domain: str = HOME_DOMAIN) -> None:
        self.name = name
        self.domain = domain
        self.sip = (lab.new_host(), 25060)
        self._lab = lab
        self._token = secrets.token_hex(16)
        self._settings = [
            f"domain={domain}",
            f"sip.address={self.sip[0]}",
            f"sip.port={self.sip[1]}",
            f"http.port={self.HTTP_PORT}",
            f"admin.token={self._token}",
            *settings,
        ]
        lab.callback(shutil.rmtree, self._data_folder(), ignore_errors=True)

    def _data_folder(self) -> Path:
        return self._lab.folder / f"{self.name}-data"

    def start(self, *settings: str) -> "Waypost":
        self._settings += settings
        command = [BENCH.parent / "bin/waypost", "run", "--data", self._data_folder()]
        assignments = [word for setting in self._settings for word in ("--set", setting)]
        environment = {name: value for name, value in os.environ.items() if not name.startswith("WAYPOST_")}
        self.process = self._lab.spawn(self.name, [*command, *assignments], environment)
        self.process.wait_until(f"{self.name} to start", self._is_healthy)
        return self

    def cpu_ms(self) -> float:
        return self.process.cpu_ms()

    def forget_calls(self) -> None:
        """Nothing to do: lost calls cost it little, and a restart would leave it cold."""

    def provision(self, users: range) -> None:
        for start in range(0, len(users), self.IMPORT_ROWS):
            rows = (
                f"{user_name(n)}@{self.domain},{self._identity(n)},{password(n)},,\n"
                for n in users[start : start + self.IMPORT_ROWS]
            )
            table = "private_id,public_ids,password,k,opc\n" + "".join(rows)
            self.http("POST", "/api/v1/subscribers/import", table, "text/csv")

    def allow(self, presentity: int, watchers: Iterable[int]) -> None:
        owner = urllib.parse.quote(self._identity(presentity))
        for watcher in watchers:
            path = f"/api/v1/presence/{owner}/watchers/{urllib.parse.quote(self._identity(watcher))}"
            self.http("PUT", path, json.dumps({"decision": "allow"}))

    def live_heap_bytes(self) -> int:
        """What a full collection leaves, which a class histogram forces."""
        command = ["jcmd", str(self.process.pid), "GC.class_histogram"]
        histogram = subprocess.run(command, capture_output=True, text=True, timeout=120, check=False).stdout
        total = re.search(r"^Total +\d+ +(\d+)", histogram, re.MULTILINE)
        if not total:
            raise BenchError(f"jcmd gave no histogram: {histogram[-500:]}")
        (self._lab.folder / f"{self.name}-histogram.txt").write_text(histogram)
        return int(total[1])

    def call_gauges(self) -> dict[str, float]:
        """The gauges of what calls hold: the container's sessions and transactions, and the roles' dialogs."""
        pattern = r"^(waypost_(?:container_(?:sessions|transactions)|\w*dialogs)(?:\{.*\})?) (\S+)$"
        gauges = {name: float(value) for name, value in re.findall(pattern, self.http("GET", "/metrics"), re.M)}
        for wanted in ("waypost_container_sessions", "dialogs"):
            if not any(wanted in name for name in gauges):
                raise BenchError(f"/metrics has no gauge of {wanted}")
        return gauges

    def settle(self, seconds: float) -> dict[str, float]:
        """Waits until those gauges are all zero, or the time is up, and returns them."""
        deadline = time.monotonic() + seconds
        while any((gauges := self.call_gauges()).values()) and time.monotonic() < deadline:
            time.sleep(1)
        return gauges

    def logged_errors(self) -> int:
        return len(re.findall(r"\bERROR\b", self.process.log.read_text(errors="replace")))

    def _identity(self, number: int) -> str:
        return f"sip:{user_name(number)}@{self.domain}"

    def _is_healthy(self) -> bool:
        try:
            self.http("GET", "/health")
        except BenchError:
            return False
        return True

    def http(self, method: str, path: str, body: str = "", content_type: str = "application/json") -> str:
        headers = {"Authorization": f"Bearer {self._token}", "Content-Type": content_type}
        url = f"http://{self.sip[0]}:{self.HTTP_PORT}{path}"
        try:
            with _HTTP.open(urllib.request.Request(url, body.encode() or None, headers, method=method), timeout=300) as reply:
                return str(reply.read().decode())
        except urllib.error.HTTPError as error:
            raise BenchError(f"{method} {path} gave {error.code}: {error.read().decode()[:500]}") from error
        except OSError as error:
            raise BenchError(f"{method} {path}: {error}") from error


class Kamailio:
    """Instances of kamailio.cfg: the chain of P, I and S, or the presence server AS."""

    HOST = "127.8.0.1"
    PORTS = {"P": 25060, "S": 25062, "I": 25064, "AS": 25068}
    SCHEMAS = Path("/usr/share/kamailio/db_sqlite")

    def __init__(self, lab: Lab, roles: Sequence[str], shared_megabytes: int) -> None:
        self.name = "Kamailio"
        self.domain = HOME_DOMAIN
        self.sip = (self.HOST, self.PORTS[roles[0]])
        database = lab.folder / "kamailio.sqlite"
        if "AS" in roles:
            with closing(sqlite3.connect(database)) as connection:
                for schema in ("standard", "presence"):
                    connection.executescript((self.SCHEMAS / f"{schema}-create.sql").read_text())
        self._lab = lab
        self._roles = roles
        self._command = [
            shutil.which("kamailio") or "/usr/sbin/kamailio",
            *("-f", BENCH / "kamailio.cfg", "-DD", "-E", "-n", 1, "-m", shared_megabytes, "-M", 16, "-x", "tlsf"),
            *("-Y", lab.folder, "-w", lab.folder, "-A", f'PRES_DB="sqlite:///{database}"'),
        ]
        self._start()

    def _start(self) -> None:
        self._instances = [self._lab.spawn(f"Kamailio-{role}", [*self._command, "-A", f"ROLE_{role}"]) for role in self._roles]
        for role, instance in zip(self._roles, self._instances):
            instance.wait_for_udp((self.HOST, self.PORTS[role]))

    def forget_calls(self) -> None:
        """Restarts: lost calls fill its shared memory, and it would then fail at any rate."""
        for instance in self._instances:
            instance.stop()
        self._start()

    def cpu_ms(self) -> float:
        return sum(instance.cpu_ms() for instance in self._instances)

    def provision(self, users: range) -> None:
        """Nothing to do: its script derives each password from the user's name."""

    def allow(self, presentity: int, watchers: Iterable[int]) -> None:
        """Nothing to do: it lets everyone watch."""
