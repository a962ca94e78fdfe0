"""A phone that sends any text over TCP, and an XCAP client, for inputs that SIPp cannot write."""

import hashlib
import re
import secrets
import socket
import urllib.error
import urllib.request

from .processes import BenchError
from .servers import Waypost

_HTTP = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def _lines(head: str, *names: str) -> str:
    return "".join(f"{line}\r\n" for line in head.split("\r\n") if line.partition(":")[0] in names)


def _md5(text: str) -> str:
    return hashlib.md5(text.encode()).hexdigest()


class Phone:
    """Registers when it is made. It is busy for calls, and accepts every other request."""

    def __init__(self, node: Waypost, user: str, password: str) -> None:
        self.uri = f"sip:{user}@{node.domain}"
        self._node, self._user, self._password = node, user, password
        self._socket = socket.create_connection(node.sip, timeout=120)
        self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._stream = self._socket.makefile("rb")
        self._address = "%s:%d" % self._socket.getsockname()
        self.contact = f"<sip:{user}@{self._address};transport=tcp>"
        self._route = self._if_match = ""
        if self.register(self.contact) != 200:
            raise BenchError(f"{user} could not register")

    def register(self, contacts: str) -> int:
        target, more = f"sip:{self._node.domain}", f"Contact: {contacts}\r\n"
        status, head = self._exchange("REGISTER", target, "", more, "")
        if status == 401:
            nonce = re.findall(r'WWW-Authenticate: [^\r]*nonce="([^"]+)"[^\r]*MD5', head)[0]
            name = f"{self._user}@{self._node.domain}"
            proof = _md5(f"{_md5(f'{name}:{self._node.domain}:{self._password}')}:{nonce}:00000001:c:auth:{_md5(f'REGISTER:{target}')}")
            more += (
                f'Authorization: Digest username="{name}", realm="{self._node.domain}", nonce="{nonce}", uri="{target}", '
                f'algorithm=MD5, qop=auth, nc=00000001, cnonce="c", response="{proof}"\r\n'
            )
            status, head = self._exchange("REGISTER", target, "", more, "")
        if status == 200:
            self._route = _lines(head, "Service-Route").replace("Service-Route:", "Route:")
        return status

    def send(self, method: str, target: str = "", more: str = "", body: str = "", after_tag: str = "") -> int:
        """The final status of a request, by default to the phone's own user."""
        more = f"{self._route}Contact: {self.contact}\r\n{more}"
        return self._exchange(method, target or self.uri, after_tag, more, body)[0]

    def publish(self, document: str) -> int:
        """Replaces what it last published."""
        more = f"{self._route}{self._if_match}Event: presence\r\nContent-Type: application/pidf+xml\r\n"
        status, head = self._exchange("PUBLISH", self.uri, "", more, document)
        self._if_match = _lines(head, "SIP-ETag").replace("SIP-ETag", "SIP-If-Match")
        return status

    def xcap(self, method: str, path: str, media_type: str = "text/plain", body: str = "") -> int:
        """The node must list this machine under `xcap.proxies`."""
        auid, _, rest = path.partition("/")
        url = f"http://{self._node.sip[0]}:{self._node.HTTP_PORT}/xcap/{auid}/users/{self.uri}/{rest}"
        headers = {"X-3GPP-Asserted-Identity": f'"{self.uri}"', "Content-Type": media_type}
        try:
            with _HTTP.open(urllib.request.Request(url, body.encode() or None, headers, method=method), timeout=120) as reply:
                return int(reply.status)
        except urllib.error.HTTPError as refusal:
            return refusal.code

    def _exchange(self, method: str, target: str, after_tag: str, more: str, body: str) -> tuple[int, str]:
        call = secrets.token_hex(8)
        common = f"Via: SIP/2.0/TCP {self._address};branch=z9hG4bK{call}\r\nFrom: <{self.uri}>;tag=1{after_tag}\r\nCall-ID: {call}\r\n"
        self._write(f"{method} {target} SIP/2.0\r\n{common}To: <{self.uri}>\r\nCSeq: 1 {method}\r\n{more}", body)
        while True:
            head = self._read()
            if not head.startswith("SIP/2.0"):
                self._answer(head)
            elif call in head and (status := int(head[8:11])) >= 200:
                if method == "INVITE":
                    self._write(f"ACK {target} SIP/2.0\r\n{common}{_lines(head, 'To')}CSeq: 1 ACK\r\n", "")
                return status, head

    def _answer(self, head: str) -> None:
        if not head.startswith("ACK"):
            to = _lines(head, "To")
            tagged = to if ";tag=" in to else f"{to.rstrip()};tag=2\r\n"
            status = "486 Busy Here" if head.startswith("INVITE") else "200 OK"
            self._write(f"SIP/2.0 {status}\r\n{_lines(head, 'Via', 'From', 'Call-ID', 'CSeq')}{tagged}", "")

    def _write(self, head: str, body: str) -> None:
        self._socket.sendall(f"{head}Content-Length: {len(body.encode())}\r\n\r\n{body}".encode())

    def _read(self) -> str:
        lines = []
        while (line := self._stream.readline()) != b"\r\n":
            if not line:
                raise BenchError("the node closed the connection")
            lines.append(line.decode())
        head = "".join(lines)
        self._stream.read(int(re.findall(r"Content-Length: (\d+)", head)[0]))
        return head
