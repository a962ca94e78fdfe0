"""Each way in which a sender can make an input larger, up to its limit."""

from collections.abc import Callable
from dataclasses import dataclass

from .phone import Phone

TEXT = "Content-Type: text/plain\r\n"
SDP = "Content-Type: application/sdp\r\n"
PRESENCE = "Event: presence\r\nSupported: eventlist\r\n"
RULES = "application/auth-policy+xml"
LISTS = "application/resource-lists+xml"
AUDIO = "m=audio 4000 RTP/AVP 0\n"
NAMESPACE = "xmlns:n#='x' "
ALLOW = "<actions><p:sub-handling>allow</p:sub-handling></actions>"


@dataclass(frozen=True)
class Dimension:
    """`send` gets a phone and a size, and must end with `status`, so that an early refusal cannot pass for speed."""

    name: str
    limit: int
    status: int
    send: Callable[[Phone, int], int]
    trigger: str = ""
    prepare: Callable[[Phone, int], object] = lambda phone, n: None


def many(count: int, pattern: str) -> str:
    return "".join(pattern.replace("#", str(n)) for n in range(count))


def call(phone: Phone, sdp: str) -> int:
    return phone.send("INVITE", more=SDP, body=f"v=0\n{sdp}")


def call_with_parts(phone: Phone, count: int) -> int:
    head = many(300, "H#: v\r\n")
    parts = f"--b\r\n{head}\r\nx\r\n" * (count - 1) + f"--b\r\n{SDP}\r\nv=0\n{AUDIO}\r\n--b--\r\n"
    return phone.send("INVITE", more="Content-Type: multipart/mixed;boundary=b\r\n", body=parts)


def subject(phone: Phone, length: int) -> int:
    return phone.send("OPTIONS", more=f"Subject: {'a' * length}\r\n")


def subject_matches(pattern: str) -> str:
    return f"<SIPHeader><Header>Subject</Header><Content>{pattern}</Content></SIPHeader>"


def fetch(phone: Phone, target: str = "", more: str = "", body: str = "") -> int:
    return phone.send("SUBSCRIBE", target, f"{PRESENCE}Expires: 0\r\n{more}", body)


def publish(phone: Phone, content: str) -> int:
    document = f"<presence xmlns='urn:ietf:params:xml:ns:pidf'>{content}</presence>"
    status = phone.publish(document)
    return fetch(phone) if status == 200 else status


def store_rules(phone: Phone, rules: str, name: str = "index") -> int:
    namespaces = "xmlns='urn:ietf:params:xml:ns:common-policy' xmlns:p='urn:ietf:params:xml:ns:pres-rules'"
    status = phone.xcap("PUT", f"pres-rules/{name}", RULES, f"<ruleset {namespaces}>{rules}</ruleset>")
    return 200 if status == 201 else status


def extension(attributes: str) -> str:
    return f"<a xmlns='x' {attributes}/>"


def allowing(identities: str) -> str:
    return f"<rule id='r'><conditions><identity>{identities}</identity></conditions>{ALLOW}</rule>"


def fill_rules(phone: Phone, documents: int) -> None:
    for n in range(documents):
        store_rules(phone, many(3_000, f"<rule id='#'>{ALLOW}</rule>"), f"d{n}")


def fetch_anonymously(phone: Phone, _: int) -> int:
    """As a member of a list, the phone's own user meets it as a stranger, so that every rule is tried."""
    return fetch_list(phone, f"<entry uri='{phone.uri}'/>", more="Privacy: id\r\n")


def lists(members: str) -> str:
    return f"<resource-lists xmlns='urn:ietf:params:xml:ns:resource-lists'><list name='l'>{members}</list></resource-lists>"


def fetch_list(phone: Phone, members: str, more: str = "") -> int:
    return fetch(phone, "sip:list@ims.test", f"Content-Type: {LISTS}\r\n{more}", lists(members))


def store_list(phone: Phone, members: int) -> int:
    return phone.xcap("PUT", "resource-lists/index", LISTS, lists(many(members, "<entry uri='sip:u#@ims.test'/>")))


def fetch_references(phone: Phone, count: int) -> int:
    reference = f"resource-lists/users/{phone.uri}/index/~~/*/*/*%5B1%5D"
    return fetch_list(phone, f"<entry-ref ref='{reference}'/>" * count)


def fill_services(phone: Phone, documents: int) -> None:
    services = many(5_000, "<service uri='sip:s#@ims.test'><list/></service>")
    for n in range(documents):
        document = f"<rls-services xmlns='urn:ietf:params:xml:ns:rls-services'>{services}</rls-services>"
        phone.xcap("PUT", f"rls-services/d{n}", "application/rls-services+xml", document)


def select(phone: Phone, selector: str) -> int:
    return phone.xcap("GET", f"resource-lists/index/~~/resource-lists/{selector}")


DIMENSIONS = [
    Dimension("SIP: body bytes", 250_000, 200, lambda p, n: p.send("OPTIONS", more=TEXT, body="a" * n)),
    Dimension("SIP: bytes of a header", 250_000, 200, subject),
    Dimension("SIP: header lines", 230, 200, lambda p, n: p.send("OPTIONS", more=many(n, "H#: v\r\n"))),
    Dimension("SIP: folded lines", 60_000, 200, lambda p, n: p.send("OPTIONS", more="H: v\r\n" + " v\r\n" * n)),
    Dimension("SIP: parameters", 126, 200, lambda p, n: p.send("OPTIONS", after_tag=many(n, ";p#"))),
    Dimension("SIP: parameters, refused", 120_000, 513, lambda p, n: p.send("OPTIONS", after_tag=";a" * n)),
    Dimension("SIP: list entries", 255, 200, lambda p, n: p.send("OPTIONS", more=f"Supported: {many(n, 'o#,')}o\r\n")),
    Dimension("SIP: Via entries", 220, 200, lambda p, n: p.send("OPTIONS", more=many(n, f"Via: SIP/2.0/UDP h#{';a' * 16}\r\n"))),
    Dimension("SIP: labels of a host, refused", 120_000, 414, lambda p, n: p.send("OPTIONS", "sip:" + "a." * n)),
    Dimension("SIP: digits dialled", 8_000, 404, lambda p, n: p.send("OPTIONS", f"sip:{'1' * n}@ims.test")),
    Dimension("SIP: contacts removed", 255, 200, lambda p, n: p.register(many(n, f"<sip:u@h{';a' * 12};n=#>;expires=0,") + p.contact)),
    Dimension("SIP: contacts, refused", 16_000, 513, lambda p, n: p.register(many(n, "<sip:#@h>,") + p.contact)),
    Dimension(
        "SIP: caller preferences",
        99,
        200,
        lambda p, n: p.send("OPTIONS", more=f'Accept-Contact: *;+n="{"#=1," * n}#=2"\r\n'),
        prepare=lambda p, n: p.register(f'{p.contact};+n="{"#=3," * 250}#=2"'),
    ),
    Dimension("Criteria: bytes against a plain word", 250_000, 200, subject, subject_matches("urgent")),
    Dimension("Criteria: bytes against (a?){500}b, refused", 250_000, 513, subject, subject_matches("(a?){500}b")),
    Dimension("SDP: lines", 4_090, 486, lambda p, n: call(p, AUDIO + f"a={'x' * 50}\n" * n)),
    Dimension("SDP: streams", 64, 486, lambda p, n: call(p, "b=AS:1\n" * 60 * n + f"m=audio 1 RTP/AVP{many(128, ' #')}\n" * n)),
    Dimension("SDP: formats", 128, 486, lambda p, n: call(p, f"m=audio 1 RTP/AVP{many(n, ' #')}\n" + many(n, "a=rtpmap:# C#/8000\n"))),
    Dimension("SDP: parts of the body", 64, 486, call_with_parts),
    Dimension("PIDF: tuples of one id", 1_300, 200, lambda p, n: publish(p, "<tuple/>" * n)),
    Dimension("PIDF: notes", 3_600, 200, lambda p, n: publish(p, "<note/>" * n)),
    Dimension("PIDF: namespaces, on 15 elements", 127, 200, lambda p, n: publish(p, 15 * extension(many(n, NAMESPACE)))),
    Dimension("PIDF: attributes, on 30 elements", 127, 200, lambda p, n: publish(p, 30 * extension(many(n, "a#='' ")))),
    Dimension("Rules: rules", 3_000, 200, lambda p, n: store_rules(p, many(n, f"<rule id='#'>{ALLOW}</rule>"))),
    Dimension("Rules: people", 8_000, 200, lambda p, n: store_rules(p, allowing(many(n, "<one id='sip:u#@a.test'/>")))),
    Dimension("Rules: domains", 10_000, 200, lambda p, n: store_rules(p, allowing(many(n, "<many domain='d#'/>")))),
    Dimension("Rules: full documents, at an edit", 16, 200, lambda p, n: store_rules(p, "", "d0"), prepare=fill_rules),
    Dimension("Rules: full documents, at a SUBSCRIBE", 16, 200, fetch_anonymously, prepare=fill_rules),
    Dimension("Lists: members", 500, 200, lambda p, n: fetch_list(p, many(n, "<entry uri='sip:u#@ims.test'/>"))),
    Dimension("Lists: nested lists", 35_000, 200, lambda p, n: fetch_list(p, "<list/>" * n)),
    Dimension("Lists: namespaces, over 20,000 elements", 128, 200, lambda p, n: fetch_list(p, f"<list {many(n, NAMESPACE)}>{'<list/>' * 20_000}</list>")),
    Dimension("Lists: namespaces, refused", 14_000, 413, lambda p, n: fetch_list(p, f"<list {many(n, NAMESPACE)}/>")),
    Dimension("Lists: references", 2_000, 200, fetch_references, prepare=lambda p, n: store_list(p, 100)),
    Dimension("Lists: full documents, at a SUBSCRIBE", 16, 200, lambda p, n: fetch(p), prepare=fill_services),
    Dimension("XCAP: siblings of a selected element", 7_000, 200, lambda p, n: select(p, f"list/entry%5B{n}%5D"), prepare=store_list),
    Dimension("XCAP: steps of a selector", 1_400, 404, lambda p, n: select(p, "list/" * n + "entry"), prepare=store_list),
]
