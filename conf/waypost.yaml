# Every setting, with its default. `bin/waypost settings` prints this file.
# Give your own file to `bin/waypost run --config FILE`, with only the keys that you change. Keys may be
# dotted, as here, or nested. `--set sip.port=5070` and WAYPOST_SIP_PORT=5070 override a file.

# The home domain, which is also this network's name.
domain: ims.test

# The roles that this node runs. The I-CSCF includes the THIG.
roles: [pcscf, icscf, scscf, presence, sms, mmtel]

# The IPv4 or IPv6 address that SIP listens on and is sent from.
sip.address: 127.0.0.1

# The SIP port, UDP and TCP.
sip.port: 5060

# The address or name that this node writes into Via and routes, when others reach it through NAT or
# sip.address is a wildcard. Empty: sip.address.
sip.advertised-address: ''

# The transport that this node asks other nodes and networks to reach it by. With tls, it knows them over TLS
# alone.
sip.transport: udp

# The port for SIP over TLS, usually 5061. Empty: no TLS. It needs tls.certificate.
sip.tls-port: ''

# The port for SIP over WebSocket, at any path. Empty: none.
sip.ws-port: ''

# The port for SIP over WebSocket over TLS, which an HTTPS page needs. Empty: none. It needs tls.certificate.
sip.wss-port: ''

# How long a next hop may stay silent before another of its addresses is tried.
sip.failover-timeout: 2s

# How long an INVITE may go without any response before it is cancelled (timer C).
sip.ring-timeout: 185s

# The other nodes of this network. An entry is an address, an address and port, or a range such as
# 10.0.0.0/24.
peers.nodes: []

# Application servers that may start requests. One that filter criteria have sent a request to counts as
# listed.
peers.application-servers: []

# Networks inside the trust domain, as domain=source. Their asserted identities are believed.
peers.partners: []

# Networks that may call our users but are outside the trust domain, as domain=source.
peers.untrusted: []

# The address of the console, the API and XCAP. Empty: sip.address if that is a loopback address, else
# 127.0.0.1.
http.address: ''

# The port of the console, the API and XCAP.
http.port: 8080

# Whether that port speaks HTTPS, with tls.certificate.
http.tls: false

# A PEM file with this node's certificate, then its chain.
tls.certificate: ''

# A PEM file with the certificate's private key, in PKCS#8 and not encrypted.
tls.key: ''

# A PEM file with the authorities that vouch for other nodes and networks. Empty: those of the Java runtime.
tls.authorities: ''

# Secrets that sign routes and nonces, encrypt hidden topology, and protect SIM keys in the database. All
# nodes of a network need the same list. The first signs, and all verify: to rotate, put a new one first.
# Empty: one is made on first start and kept in the data folder, as network.secret.
keys.secrets: []

# The largest SIP message. A larger request gets 513.
limits.message-bytes: 262144

# The most TCP and TLS connections. One more is closed at once.
limits.connections: 20000

# The most connections that one address may open.
limits.connections-per-address: 2000

# How long a connection may take over one message before it is closed. A new connection gets six times as long
# for its first.
limits.slow-sender: 10s

# The most new requests that one unlisted address may send in a second. The rest get 503.
limits.requests-per-second: 10000

# How long a new request may wait for the SIP thread before it is shed with 503. Responses and requests inside
# a dialog go first, and are never shed.
limits.admission-delay: 300ms

# How long new requests may queue without a break before any is shed. This rides out a burst, a pause of the
# collector, and the slow first seconds of a JVM.
limits.burst: 4s

# The bearer token of the API, which also signs in to the console. Empty: one is made on first start, and kept
# in the file admin.token of the data folder.
admin.token: ''

# The admin URLs of this network's other nodes, such as http://10.0.0.2:8080. A ladder then includes what they
# recorded. They must have the same admin.token.
admin.nodes: []

# How long a sign-in to the console lasts.
admin.session-timeout: 12h

# How many days the audit log is kept.
admin.audit-days: 365

# The database. Empty: an embedded H2 in the data folder, for this node alone. Several nodes share
# jdbc:postgresql://host/name?user=...&password=..., or on one machine jdbc:h2:/path/name;AUTO_SERVER=TRUE.
database.url: ''

# The least time between commits under load. Writes that arrive meanwhile share the next one, so a longer time
# costs less CPU and adds that much delay. Nothing is acknowledged before its commit.
database.commit-interval: 20ms

# How far writes may fall behind before new ones get 503. A connection that is silent for twice as long is
# given up.
database.timeout: 5s

# How long a node may stay silent before another on the same database takes over its work.
database.lease: 10s

# This node's Origin-Host, which no other node may share. Empty: no Diameter.
diameter.host: ''

# This node's Origin-Realm. Empty: domain.
diameter.realm: ''

# The address that Diameter listens on and dials from. Empty: sip.address.
diameter.address: ''

# The TCP port that peers may dial, usually 3868. Empty: this node only dials.
diameter.port: ''

# The same for TLS, usually 5868. It needs tls.certificate.
diameter.tls-port: ''

# The only peers that are served, by Origin-Host. name=address:port is dialled and accepted; name=address or
# name=range is only accepted.
diameter.peers: []

# The peers that are dialled and accepted over TLS alone. The certificate of each must hold its name.
diameter.tls-peers: []

# The peers that lose requests which arrive together, and so get one at a time. One whose Product-Name says
# PyHSS need not be listed.
diameter.serial-peers: []

# How long a peer may take to answer before the next is tried.
diameter.timeout: 3s

# How long a peer may be silent before it gets a DWR (Tw). After as long again, its connection is closed.
diameter.watchdog: 30s

# The longest wait before a peer is dialled again (Tc). The first waits are shorter.
diameter.reconnect: 5s

# The largest message that is read. A larger request is answered with 5015.
diameter.message-bytes: 262144

# Load the HSS on a node without an I-CSCF or S-CSCF too. A presence node that shares its network's database
# then knows each user's other identities, and their passwords for XCAP.
hss.always: false

# The peers from diameter.peers that are the HSS, in failover order. Empty: the built-in HSS. Behind a relay,
# write HSS via RELAY. A name may end in @realm, where that is not the realm of the peer.
hss.diameter: []

# More HSS databases, as name=jdbc-url. The one at database.url is called main. The SLF finds each identity in
# whichever of them holds it.
hss.database-urls: []

# Which HSS gets a new subscriber, as name=pattern, such as east=^00101. The first regular expression that is
# found in the private identity decides. With no match it is main.
hss.placement: []

# The country whose dialling rules apply to numbers without a plus sign, such as US or DE. Empty: a number of
# seven digits or more is taken to begin with its country code.
numbers.country: ''

# The area code of numbers that are dialled without one, such as 212 or 30. It needs numbers.country.
numbers.area-code: ''

# Static routes, as domain=next hop, such as home.test=192.0.2.1:5060;transport=tcp. They come before DNS.
# Repeat a domain to fail over in that order. *.test covers subdomains, and * every other network.
routing.routes: []

# DNS servers, as address or address:port, or the word system for this machine's. Empty: no DNS query is ever
# sent, and only addresses and static routes work.
routing.resolvers: []

# How long a DNS query may take, over all its tries, before it fails with 504.
routing.dns-timeout: 2s

# The ENUM trees in which numbers that are not ours are looked up, in order. It needs routing.resolvers.
routing.enum-domains: [e164.arpa]

# Gateways for numbers that neither the HSS nor ENUM knows, as next hop or as +prefix=next hop. The longest
# prefix wins. Empty: such numbers get 404.
routing.breakout: []

# The node whose THIG this node's S-CSCF leaves the network by. Empty: with thig.mode on, this node if it runs
# the I-CSCF, else wherever the home domain leads.
routing.exit: ''

# Whether phones see one Via, no Record-Route, and the P-CSCF's address in place of the other party's Contact.
pcscf.hide-route: false

# Numbers that stand for urn:service:sos.
pcscf.emergency-numbers: [112, 911]

# Where calls to service URNs go, as service=URI: sos=sip:10.0.0.9 for a server, or sos=sip:desk@ims.test for
# a subscriber. sos also covers sos.fire and its like. An emergency call with no route gets 380.
pcscf.service-routes: []

# Security agreement for phones with a SIM. kernel: install ESP associations with ip xfrm, which needs
# CAP_NET_ADMIN. record: negotiate, but protect nothing and only write ipsec-record.txt in the data folder.
pcscf.ipsec.mode: off

# The protected port that phones send requests to.
pcscf.ipsec.server-port: 5063

# The protected ports that the P-CSCF sends from: at least two, since new associations overlap the old.
pcscf.ipsec.client-ports: [5064, 5065]

# The ciphers to agree to, best first. With "null" alone, a capture stays readable.
pcscf.ipsec.encryption: [aes-cbc, des-ede3-cbc, null]

# The session timer (RFC 4028) that the P-CSCF asks for when a phone asks for none. It takes effect if either
# phone supports session timers. 0: ask for none.
dialog.session-expires: 30m

# How long any call may last before the network ends it with a BYE each way.
dialog.max-age: 24h

# How many calls and subscriptions a P-CSCF or S-CSCF tracks at once; more get 503. A call counts once for
# each of its phones that the role serves.
dialog.limit: 500000

# The S-CSCFs of this network, such as 192.0.2.2:5060;capabilities=1+2. A subscriber gets one that has all
# their mandatory capabilities and the most optional ones, and another if it is silent. Empty: this node's
# own, which then counts as having every capability.
icscf.scscfs: []

# Topology hiding: off, token (a proxy that encrypts inner route entries) or b2bua (a dialog of its own on
# each side). Give every node of the network the same value; the one that runs the I-CSCF does the hiding.
thig.mode: off

# Host names, each with its subdomains, that the THIG hides. It already hides the addresses of peers.nodes and
# peers.application-servers, and hosts under the home domain.
thig.inner-names: []

# The shortest registration, or reg event subscription. A shorter one gets 423.
scscf.min-expires: 60s

# The longest registration. A longer one is cut to this.
scscf.max-expires: 2h

# The most contacts that one subscriber may register. One more gets 403.
scscf.max-contacts: 20

# The most devices that one request goes to: the preferred ones, then the newest.
scscf.max-forks: 10

# The password digests that are offered, in order, and accepted. Many phones read only the first offer.
scscf.digest-algorithms: [MD5, SHA-256]

# Phones that give up when a 401 offers SHA-256 at all, by how their User-Agent begins. They are offered MD5
# alone.
scscf.md5-only-agents: [baresip, JsSIP, SIP.js]

# How long a challenge may be answered.
scscf.nonce-lifetime: 5m

# Whether a SIM is challenged, and gets new keys, when it refreshes over its IPsec security association.
scscf.aka-on-refresh: true

# How many wrong answers one address may give for one subscriber in a minute; it may give ten times as many
# for all together. After that it gets 403 with Retry-After for the rest of the minute.
scscf.sign-in-failures: 10

# Where the default profile sends presence. Empty: this node if it runs the presence role, else nowhere.
scscf.presence-server: ''

# Where the default profile sends SMS. Empty: this node if it runs the sms role, else nowhere.
scscf.sms-server: ''

# Where the default profile finds call services. Empty: this node if it runs the mmtel role, else nowhere.
scscf.mmtel-server: ''

# How long an application server may give no sign of life before its criterion's default handling applies.
scscf.application-server-timeout: 4s

# The most application servers that one request may visit for one user. One more gets 483.
scscf.max-application-servers: 10

# The folder of the SIP Servlet WARs to deploy at start. One whose app-name is N is reached as
# sip:N@apps.DOMAIN. Empty: apps in the data folder.
apps.folder: ''

# The port of the applications' web pages, at http.address. Empty: any free port. Either way, /apps/N/ on
# http.port redirects there.
apps.http-port: ''

# How long a WAR may take to start, before the node goes on without it.
apps.start-timeout: 30s

# The most calls that one application's servlets handle at the same moment.
apps.threads: 100

# The most SIP sessions that one application holds. Beyond it, new requests get 503.
apps.max-sessions: 20000

# What this network's P-CSCF allows in SDP offers, as rules such as: no video, no H261, audio only AMR PCMA,
# at most 1 audio, audio below 64 kb/s, at most 512 kb/s. Empty: everything.
media.rules: []

# What becomes of an offer that breaks media.rules or a subscriber's rights: prune takes out what is not
# allowed, and reject answers 488.
media.action: prune

# When the PDF commits a call's media: on-answer (the 200 to the INVITE), or at-once, for early media.
media.commit: on-answer

# The authorizing host that P-Media-Authorization tokens name. Empty: pdf, in the home domain.
media.pdf-name: ''

# Whether a call ends when the PCRF or PCF gives it no bearer. A softphone outside the packet core never gets
# one. An emergency call always goes on.
media.bearer-required: false

# The address by which the PCRF or PCF finds a phone: source, which its signalling comes from, or sdp, for a
# packet core with NAT in front of the P-CSCF. With sdp, a phone can name another's address.
media.bearer-address: source

# The PCRFs that give calls their bearers over Rx, by their names in diameter.peers and in failover order. One
# behind a relay is written name@realm via relay. Empty: no Rx.
media.pcrf: []

# The 5G PCF that gives calls their QoS flows over N5, or an SCP in front of it, such as
# http://10.0.0.27:7777. Empty: no N5.
media.pcf: ''

# The HTTP/2 port, on sip.address, at which the PCF reports that a phone's PDU session has ended.
media.pcf-callback-port: 7778

# How long the PCF may take to answer.
media.pcf-timeout: 3s

# The control address of the P-CSCF's rtpengine (its --listen-ng), as address:port. Empty: media flows
# directly.
media.relay: ''

# Which calls go through media.relay. needed: when a phone is behind NAT, only one side is WebRTC, or the two
# share no codec. always: all.
media.anchor: needed

# What becomes of a watcher whom no rule covers: confirm (pending until the user or an admin decides), allow,
# block or polite-block.
presence.unknown-watchers: confirm

# How long a watcher stays pending, or waiting once it has expired, with no decision.
presence.give-up-after: 168h

# The shortest publication or subscription. A shorter one gets 423.
presence.min-expires: 60s

# The longest publication or subscription. A longer one is shortened.
presence.max-expires: 2h

# The least time between two changes sent to one watcher. Changes within it become one NOTIFY.
presence.notify-spacing: 200ms

# The most publications that one user may have at once.
presence.max-publications: 32

# The most subscriptions that one user may hold on a node.
presence.max-subscriptions: 1000

# The most direct subscriptions to one user on a node.
presence.max-watchers: 5000

# The most members of a resource list.
presence.max-list-size: 500

# The most bytes of a published document, once inflated.
presence.max-document-size: 32768

# The most bytes of an XCAP document, and of a list in a SUBSCRIBE once inflated.
xcap.max-document-size: 262144

# Authentication proxies whose X-3GPP-Asserted-Identity is believed, as addresses or ranges. A node with no
# HSS takes XCAP only from them.
xcap.proxies: []

# The service centre's number in what phones receive. They may send to any number.
sms.centre-number: '+9990000'

# How long a message waits for its recipient, unless its sender asks for less.
sms.validity: 3d

# The wait after a delivery has failed. It doubles each time, up to an hour; a registration ends it.
sms.retry: 10s

# How long a phone has to acknowledge a delivery with RP-ACK.
sms.report-timeout: 35s

# How often a phone may refuse a message, or leave it unacknowledged, before it is given up.
sms.max-refusals: 5

# The most messages that may wait for one user. Each part of a long message counts.
sms.max-per-recipient: 300

# The most messages from one user that may be waiting.
sms.max-per-sender: 1000

# How long a message, with its text, is kept once it has stopped waiting.
sms.history: 7d

# How many times one call may be forwarded.
mmtel.max-diversions: 5

# How long a phone may take to begin ringing before forwarding when not reachable applies.
mmtel.not-reachable-timer: 15s

# A port that serves only users' call settings (Ut), for handsets, which expect 80 or 443. On a node with the
# P-CSCF, a handset that is registered over IPsec needs no password there. Empty: none.
ut.port: ''

# The address of that port. Empty: sip.address.
ut.address: ''

# Whether that port speaks HTTPS, with tls.certificate.
ut.tls: false

# About how much heap recent calls and registrations may take. When it is full, the oldest of the most common
# outcome go first, so a rare failure outlasts any load.
trace.megabytes: 24

# How many days the record of a call or a text is kept. With 0, none is made and none is deleted.
records.days: 30
