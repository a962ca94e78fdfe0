"""Runs inside the guest that ./run boots: a real P-CSCF between a scripted home network and a scripted handset.

The handset has a network namespace of its own, and makes its side of the associations from TS 33.203, apart from the
node's code. The home network hands out CK and IK, as an S-CSCF does.
"""
import ctypes
import os
import re
import secrets
import socket
import subprocess
import sys
import time

NODE, PHONE, HOME = "198.18.0.1", "198.18.0.2", "198.18.0.3"
SILENCE, PATIENCE = 4, 60
CLONE_NEWNET = 0x40000000
INTEGRITY = {"hmac-sha-1-96": ("hmac(sha1)", "00000000"), "hmac-md5-96": ("hmac(md5)", "")}
CIPHERS = {"aes-cbc": ("cbc(aes)", 32), "des-ede3-cbc": ("cbc(des3_ede)", 48), "null": ("ecb(cipher_null)", 0)}


def ip(*lines, namespace=()):
    command = ["ip", *namespace, "-batch", "-"]
    return subprocess.run(command, input="\n".join(lines) + "\n", text=True, check=True, stdout=subprocess.PIPE).stdout


def phone_ip(*lines):
    return ip(*lines, namespace=("-n", "phone"))


def phone_socket(port, kind=socket.SOCK_DGRAM):
    setns = ctypes.CDLL(None).setns
    with open("/proc/self/ns/net") as ours, open("/run/netns/phone") as theirs:
        setns(theirs.fileno(), CLONE_NEWNET)
        made = socket.socket(socket.AF_INET, kind)
        setns(ours.fileno(), CLONE_NEWNET)
    made.bind((PHONE, port))
    return made


def header(message, name):
    return re.search(rf"^{name}: (.*)\r$", message, re.M | re.I).group(1)


def request(method, uri, user, sender, *headers, transport="UDP", body=""):
    return "\r\n".join([
        f"{method} {uri} SIP/2.0",
        f"Via: SIP/2.0/{transport} {sender};branch=z9hG4bK{secrets.token_hex(8)}",
        f"From: <{user}>;tag=1", f"To: <{user}>", f"Call-ID: {secrets.token_hex(8)}", f"CSeq: 1 {method}",
        "Max-Forwards: 70", *headers, f"Content-Length: {len(body)}", "", body]).encode()


def response(asked, status, *headers):
    copied = re.findall(r"^((?:Via|From|Call-ID|CSeq): .*)\r$", asked, re.M)
    return "\r\n".join(
        [f"SIP/2.0 {status}", *copied, f"To: {header(asked, 'To')};tag=2", *headers, "Content-Length: 0", "", ""]
    ).encode()


def receive(listener, start, holding="", within=PATIENCE):
    """The next message that starts so and holds this text, with its source, or None."""
    deadline = time.monotonic() + within
    while time.monotonic() < deadline:
        listener.settimeout(max(deadline - time.monotonic(), 0.01))
        try:
            data, source = listener.recvfrom(65535)
        except TimeoutError:
            break
        if data.decode().startswith(start) and holding in data.decode():
            return data.decode(), source
    return None


def check(what, held):
    print("ok    " if held else "FAILED", what)
    if not held:
        raise SystemExit(open("/run/node.log").read())
    return held


def kernel_count(name):
    return int(re.search(name + r"\s+(\d+)", open("/proc/net/xfrm_stat").read()).group(1))


class Handset:
    def __init__(self, home, port, alg, ealg):
        self.home, self.alg, self.ealg = home, alg, ealg
        self.user = f"sip:user{port}@ims.test"
        self.ck, self.ik = secrets.token_hex(16), secrets.token_hex(16)
        self.client_port, self.server_port = port + 1, port + 2
        self.open, self.client, self.server = (phone_socket(port + i) for i in range(3))
        self.offer = (f"Security-Client: ipsec-3gpp;alg={alg};ealg={ealg};spi-c={self.client_port};"
                      f"spi-s={self.server_port};port-c={self.client_port};port-s={self.server_port}")
        self.contact = f"Contact: <sip:user@{PHONE}:{self.server_port}>"
        self.agreed, self.path = {}, ""

    def register(self, via_port, answer, *more):
        credentials = f'Authorization: Digest username="{self.user[4:]}", nonce="{answer}", response="{answer}"'
        return request("REGISTER", "sip:ims.test", self.user, f"{PHONE}:{via_port}", self.contact, self.offer,
                       credentials, "Require: sec-agree", *more)

    def protected_register(self, *more):
        self.client.sendto(self.register(self.server_port, self.client_port, self.verify, *more), self.protected)

    def challenge(self):
        self.open.sendto(self.register(self.client_port - 1, ""), (NODE, 5060))
        asked, source = check("the first REGISTER reaches the home network", receive(self.home, "REGISTER", self.user))
        keys = f'WWW-Authenticate: Digest nonce="{self.client_port}", ck="{self.ck}", ik="{self.ik}"'
        self.home.sendto(response(asked, "401 Unauthorized", keys), source)
        answer, _ = check("the 401 offers ipsec-3gpp", receive(self.open, "SIP/2.0 401", "Security-Server"))
        self.verify = "Security-Verify: " + header(answer, "Security-Server")
        self.agreed = {name: int(value) for name, value in re.findall(r"(\w+-[cs])=(\d+)", self.verify)}
        self.protected = (NODE, self.agreed["port-s"])

    def install(self, ik):
        (integrity, padding), (cipher, digits) = INTEGRITY[self.alg], CIPHERS[self.ealg]
        cipher_key = "0x" + (self.ck * 2)[:digits] if digits else '""'
        lines = ["xfrm state flush", "xfrm policy flush"]
        for ours, theirs, their_spi in ((self.client_port, self.agreed["port-s"], self.agreed["spi-s"]),
                                        (self.server_port, self.agreed["port-c"], self.agreed["spi-c"])):
            for way, ends, ports, spi in (("out", f"src {PHONE} dst {NODE}", f"sport {ours} dport {theirs}", their_spi),
                                          ("in", f"src {NODE} dst {PHONE}", f"sport {theirs} dport {ours}", ours)):
                lines.append(f"xfrm state add {ends} proto esp spi {spi} mode transport reqid {spi} "
                             f"auth-trunc {integrity} 0x{ik}{padding} 96 enc {cipher} {cipher_key}")
                lines.append(f"xfrm policy add {ends} {ports} dir {way} tmpl proto esp mode transport reqid {spi}")
        phone_ip(*lines)

    def is_dropped(self, what, counter, send):
        before = kernel_count(counter)
        send()
        passed = receive(self.home, "REGISTER", f'nonce="{self.client_port}"', SILENCE)
        check(f"{what} is dropped by the kernel ({counter})", not passed and kernel_count(counter) > before)

    def accept_register(self, *headers):
        asked, source = check("with the right keys, a REGISTER arrives as protected",
                              receive(self.home, "REGISTER", 'integrity-protected="yes"'))
        self.path = header(asked, "Path")
        self.home.sendto(response(asked, "200 OK", f"Service-Route: <sip:orig@{HOME};lr>", *headers), source)
        _, source = check("its 200 comes back over ESP", receive(self.server, "SIP/2.0 200", header(asked, "Call-ID")))
        check("from the protected client port", source[1] == self.agreed["port-c"])

    def send_to_handset(self, size):
        self.home.sendto(request("MESSAGE", f"sip:user@{PHONE}", self.user, HOME, "Route: " + self.path,
                                 "Content-Type: text/plain", body="x" * size), (NODE, 5060))

    def exchange_messages(self):
        with phone_socket(self.server_port, socket.SOCK_STREAM) as listener:
            listener.listen()
            listener.settimeout(PATIENCE)
            self.send_to_handset(2000)
            connection, source = listener.accept()
            check("a large MESSAGE comes over TCP, from the protected client port", source[1] == self.agreed["port-c"])
            with connection:
                connection.sendall(response(receive(connection, "MESSAGE")[0], "200 OK"))
                check("and is answered", receive(self.home, "SIP/2.0 200", self.user))
        for size in (10, 3000):
            self.send_to_handset(size)
            asked, _ = check(f"a MESSAGE of {size} bytes comes over UDP", receive(self.server, "MESSAGE", "x" * size))
            self.client.sendto(response(asked, "200 OK"), self.protected)
            check("and is answered", receive(self.home, "SIP/2.0 200", header(asked, "Call-ID")))
        with phone_socket(self.client_port, socket.SOCK_STREAM) as connection:
            connection.settimeout(PATIENCE)
            connection.connect(self.protected)
            connection.sendall(request("MESSAGE", "sip:b@ims.test", self.user, f"{PHONE}:{self.server_port}", transport="TCP"))
            asked, source = check("a MESSAGE over TCP uses the same associations", receive(self.home, "MESSAGE", self.user))
            self.home.sendto(response(asked, "200 OK"), source)
            check("and is answered", receive(connection, "SIP/2.0 200"))

    def run(self):
        print(f"--- {self.alg} with {self.ealg}")
        phone_ip("xfrm state flush", "xfrm policy flush")
        self.challenge()
        self.is_dropped("a REGISTER in the clear", "XfrmInTmplMismatch", self.protected_register)
        self.is_dropped("one from another port", "XfrmInPolBlock", lambda: self.open.sendto(b"x", self.protected))
        self.install(secrets.token_hex(16))
        self.is_dropped("one under a wrong key", "XfrmInStateProtoError", self.protected_register)
        self.install(self.ik)
        self.protected_register()
        self.accept_register(self.contact + ";expires=600")
        self.exchange_messages()
        self.protected_register("Expires: 0")
        self.accept_register()
        check("the associations leave the kernel", wait_for(lambda: not ip("xfrm state list"), PATIENCE))


def wait_for(condition, seconds):
    deadline = time.monotonic() + seconds
    while not condition():
        if time.monotonic() > deadline:
            return False
        time.sleep(1)
    return True


def main(launcher):
    print("\nKernel", os.uname().release)
    ip("link set lo up", "netns add phone", "link add core type veth peer name air netns phone",
       f"address add {NODE}/24 dev core", f"address add {HOME}/32 dev lo", "link set core up")
    phone_ip(f"address add {PHONE}/24 dev air", "link set air up")
    home = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
    home.bind((HOME, 5060))
    settings = ["roles=pcscf", f"sip.address={NODE}", f"peers.nodes={HOME}", f"routing.routes=ims.test={HOME}:5060",
                "pcscf.ipsec.mode=kernel"]
    with open("/run/node.log", "w") as log:
        node = subprocess.Popen(
            [launcher, "run", "--data", "/run/data", *(word for setting in settings for word in ("--set", setting))],
            stdout=log, stderr=log, env={**os.environ, "JAVA_OPTS": "-XX:TieredStopAtLevel=1 -Djava.io.tmpdir=/run"})
    wait_for(lambda: node.poll() is not None or "is ready" in open("/run/node.log").read(), 900)
    check("the node is ready", node.poll() is None)
    for port, alg, ealg in ((7000, "hmac-sha-1-96", "aes-cbc"), (7010, "hmac-md5-96", "des-ede3-cbc"),
                            (7020, "hmac-sha-1-96", "null")):
        Handset(home, port, alg, ealg).run()
    node.terminate()
    node.wait()
    check("a clean stop leaves no policy behind", not ip("xfrm policy list"))
    print("All checks held")


main(sys.argv[1])
