package waypost.server.phone;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import waypost.net.Addresses;
import waypost.net.Transport;
import waypost.sip.Header;
import waypost.sip.HeaderNames;
import waypost.sip.HostPort;
import waypost.sip.Methods;
import waypost.sip.NameAddress;
import waypost.sip.Params;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.Tokens;
import waypost.sip.Uri;
import waypost.sip.Via;

/**
 * A user agent that does what it is told, step by step: {@code alice.invites(bob); bob.receives(INVITE).answers(486);
 * alice.receives(486)}. A {@code receives} waits for the oldest matching message that no earlier step took, so crossing
 * messages do no harm. With no outbound proxy it can play an application server or another network.
 */
public final class Phone implements AutoCloseable {
    private final Account account;
    private final Transport transport;
    private final Sockets sockets;
    private final Mailbox mailbox;
    private final Transactions transactions;
    private final Dialogs dialogs = new Dialogs(this);
    private final Registration registration;
    private final AtomicInteger sdpVersion = new AtomicInteger();
    private volatile @Nullable InetSocketAddress proxy;
    private volatile Uri contact;

    Phone(PhoneBuilder setup) {
        account = setup.account();
        transport = setup.transport();
        proxy = setup.proxy();
        sockets = Sockets.bind(setup);
        contact = withTransport(Uri.sip(account.user(), Addresses.hostPort(sockets.local())));
        mailbox = new Mailbox(account.user() + " at " + contact.hostPort());
        transactions = new Transactions(this, mailbox, setup.sendsTrying());
        registration = new Registration(this, account);
        sockets.start(transactions::receive, mailbox::wake);
    }

    public static PhoneBuilder of(Account account) {
        return new PhoneBuilder(account);
    }

    public Account account() {
        return account;
    }

    /** Its first public identity. */
    public String identity() {
        return account.publicIds().get(0);
    }

    public InetSocketAddress address() {
        return sockets.local();
    }

    public HostPort hostPort() {
        return Addresses.hostPort(address());
    }

    public Uri contact() {
        return contact;
    }

    /** Gives this Contact from now on, such as a GRUU or an address behind a NAT. */
    public Phone usesContact(Uri changed) {
        contact = changed;
        return this;
    }

    /** Sends requests to another outbound proxy from now on. */
    public Phone switchesTo(InetSocketAddress outboundProxy) {
        proxy = outboundProxy;
        return this;
    }

    public Phone suffers(Loss loss) {
        sockets.suffer(loss);
        return this;
    }

    /** Changes how long each step may wait, from 20 s. */
    public Phone waitsAtMost(Duration limit) {
        mailbox.waitAtMost(limit);
        return this;
    }

    /** Reacts to each such request as it arrives, without waiting for anything. It can still be received afterwards. */
    public Phone always(String method, Consumer<Incoming> reaction) {
        transactions.always(method, reaction);
        return this;
    }

    /** The single steps of registering, for flows that go wrong on purpose. */
    public Registration registration() {
        return registration;
    }

    public SipResponse registers() {
        return registers(Edits.none());
    }

    /** Registers, answering challenges, and fails unless that ends with 200. */
    public SipResponse registers(UnaryOperator<SipRequest> edit) {
        SipResponse response = registration.attempt(edit);
        if (!response.isSuccess()) {
            throw mailbox.failure("could not register:\n" + response);
        }
        return response;
    }

    public SipResponse deregisters() {
        return registers(Edits.header(HeaderNames.EXPIRES, "0"));
    }

    /** An initial request, not yet sent, routed by the outbound proxy and the Service-Route. An INVITE offers audio. */
    public SipRequest request(String method, String target) {
        Uri uri = Uri.parse(target);
        NameAddress from = NameAddress.of(account.uri()).withParam("tag", Tokens.tag());
        SipRequest request = SipRequest.of(method, uri, from, NameAddress.of(uri), Tokens.callId(), 1)
                .withValues(HeaderNames.ROUTE, registration.serviceRoute());
        InetSocketAddress first = proxy;
        if (first != null && request.has(HeaderNames.ROUTE)) {
            request = request.push(
                    HeaderNames.ROUTE,
                    withTransport(Uri.sip("", Addresses.hostPort(first))).withParam("lr", null));
        }
        if (Dialog.carriesContact(method)) {
            request = request.with(HeaderNames.CONTACT, contact.bracketed());
        }
        return request.is(Methods.INVITE)
                ? Edits.<SipRequest>sdp(Offers.audio(this)).apply(request.with(HeaderNames.SUPPORTED, "100rel"))
                : request;
    }

    /** Sends any request, adding a Via if it has none. */
    public Outgoing sends(SipRequest request) {
        Link link = linkFor(request);
        dialogs.onSent(request);
        return transactions.start(
                request.has(HeaderNames.VIA) ? request : request.push(via(link)), link, response -> {});
    }

    public Outgoing sends(String method, String target, UnaryOperator<SipRequest> edit) {
        return sends(edit.apply(request(method, target)));
    }

    /** Sends bytes to the outbound proxy, once and as they are. */
    public void sendsRaw(byte[] bytes) {
        transactions.send(
                sockets.to(Objects.requireNonNull(proxy, "This phone has no outbound proxy"), transport), bytes);
    }

    public Outgoing invites(Phone callee) {
        return invites(callee.identity(), Edits.none());
    }

    public Outgoing invites(String target) {
        return invites(target, Edits.none());
    }

    public Outgoing invites(String target, UnaryOperator<SipRequest> edit) {
        return sends(Methods.INVITE, target, edit);
    }

    public Outgoing messages(String target, String text) {
        return sends(Methods.MESSAGE, target, Edits.body("text/plain", text));
    }

    public Outgoing subscribes(String target, String event, UnaryOperator<SipRequest> edit) {
        return sends(edit.apply(request(Methods.SUBSCRIBE, target)
                .with(HeaderNames.EVENT, event)
                .with(HeaderNames.EXPIRES, "600")));
    }

    /** A whole call set-up: INVITE, 180, 200 and ACK. */
    public Call calls(Phone callee) {
        return Call.plain(invites(callee), callee);
    }

    /** A whole call set-up with preconditions. */
    public Call callsWithPreconditions(Phone callee) {
        return Call.withPreconditions(this, Call.offerPreconditions(this, callee.identity(), Edits.none()), callee);
    }

    public Incoming receives(String method) {
        return receives(method, request -> true);
    }

    public Incoming receives(String method, Predicate<SipRequest> wanted) {
        return mailbox.takeRequest(method, request -> request.is(method) && wanted.test(request));
    }

    /** Waits for a response to any of its requests. {@link Outgoing#receives} is the exact form. */
    public SipResponse receives(int status) {
        return mailbox.takeResponse(
                Integer.toString(status),
                response -> response.status() == status,
                response -> response.isFailure() && transactions.isIdle());
    }

    /** Waits until some packet that came in matches, which need not be SIP. */
    public Packet receivesPacket(Predicate<Packet> wanted) {
        return mailbox.await(
                "a packet",
                () -> packets().stream()
                        .filter(packet -> !packet.wasSent() && wanted.test(packet))
                        .findFirst());
    }

    /**
     * Shows that nothing else was relayed to this phone: a marker MESSAGE from {@code sender} must be the only request
     * that no step has taken.
     */
    public void receivesNothingBeforeMarkerFrom(Phone sender) {
        String marker = "marker " + Tokens.tag();
        Outgoing message = sender.messages(identity(), marker);
        receives(Methods.MESSAGE, request -> request.bodyText().equals(marker)).answers(200);
        message.receives(200);
        List<SipRequest> others = unreadRequests();
        if (!others.isEmpty()) {
            throw mailbox.failure("expected nothing, but got:\n" + others.get(0));
        }
    }

    /** The requests that have come and that no step has taken. */
    public List<SipRequest> unreadRequests() {
        return mailbox.unreadRequests().stream().map(Incoming::request).toList();
    }

    /** The dialog that a response to one of its requests belongs to. */
    public Dialog dialogOf(SipResponse response) {
        return dialogs.of(response, false).orElseThrow(() -> mailbox.failure("has no dialog for:\n" + response));
    }

    /** Everything that it sent and received, in order. */
    public List<Packet> packets() {
        return mailbox.packets();
    }

    /** A line for each message that it lately sent or received. */
    public String transcript() {
        return mailbox.transcript();
    }

    /** Closes its connections. The next request opens a new one. */
    public void disconnects() {
        sockets.disconnect();
    }

    /** Waits until the other side has closed every connection. */
    public void isDisconnected() {
        mailbox.await(
                "its connection to be closed", () -> sockets.isConnected() ? Optional.empty() : Optional.of(this));
    }

    @Override
    public void close() {
        transactions.close();
        sockets.close();
    }

    Link linkFor(SipRequest request) {
        InetSocketAddress first = proxy;
        if (first != null) {
            return sockets.to(first, transport);
        }
        Uri next = request.nextHop();
        InetAddress address = Addresses.literal(next.host());
        Transport wanted = Transport.of(next);
        if (address == null || wanted == null) {
            throw mailbox.failure("has no outbound proxy and asks no DNS, so it cannot reach " + next);
        }
        return sockets.to(new InetSocketAddress(address, next.hostPort().portOr(wanted.defaultPort())), wanted);
    }

    Header via(Link link) {
        Params params = Params.NONE.with("branch", Tokens.branch()).with("rport", null);
        return new Header(HeaderNames.VIA, new Via(link.transport().name(), hostPort(), params).toString());
    }

    private Uri withTransport(Uri uri) {
        return transport == Transport.UDP ? uri : uri.withParam("transport", transport.parameter());
    }

    int nextSdpVersion() {
        return sdpVersion.incrementAndGet();
    }

    Mailbox mailbox() {
        return mailbox;
    }

    Transactions transactions() {
        return transactions;
    }

    Dialogs dialogs() {
        return dialogs;
    }
}
