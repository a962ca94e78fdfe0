package waypost.proxy;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import waypost.app.AllSettings;
import waypost.config.Settings;
import waypost.net.Addresses;
import waypost.net.Cause;
import waypost.net.Flow;
import waypost.net.Locator;
import waypost.net.Transport;
import waypost.proxy.Outlet.Listener;
import waypost.sip.Header;
import waypost.sip.NameAddress;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.Uri;
import waypost.testkit.Inert;
import waypost.trace.Lane;

/** A node whose wire and clock a test works by hand. */
final class Rig extends Inert implements Upstream {
    /** A request that left the node. */
    static final class Sent {
        final SipRequest request;
        final Flow flow;
        final Listener listener;
        List<String> cancelledWith;

        Sent(SipRequest request, Flow flow, Listener listener) {
            this.request = request.push(new Header("Via", "SIP/2.0/UDP 127.0.0.1;branch=ours"));
            this.flow = flow;
            this.listener = listener;
        }

        void answers(int status) {
            listener.onResponse(request.response(status));
        }
    }

    final List<Sent> sent = new ArrayList<>();
    final List<SipResponse> responses = new ArrayList<>();
    final List<String> failures = new ArrayList<>();
    final Node node;
    private final Map<Runnable, Duration> timers = new LinkedHashMap<>();
    private Duration now = Duration.ZERO;

    Rig(String... assignments) {
        Settings settings = new Settings(AllSettings.CATALOG);
        for (String assignment : assignments) {
            settings = settings.withAssignment(assignment);
        }
        node = new Node(settings, new NodeAddress(settings), new Peers(settings), Rig::locate, this, this, this);
    }

    /** Every host has two addresses when its name is {@code two.test}, and else one. */
    private static CompletableFuture<List<Locator.Target>> locate(Uri uri) {
        Stream<String> hosts =
                "two.test".equals(uri.host()) ? Stream.of("10.0.0.1", "10.0.0.2") : Stream.of(uri.host());
        return CompletableFuture.completedFuture(hosts.map(host -> new Locator.Target(
                        Transport.UDP, new InetSocketAddress(Addresses.literal(host), 5060), uri.host()))
                .toList());
    }

    static SipRequest invite() {
        NameAddress party = NameAddress.parse("<sip:a@ims.test>");
        return SipRequest.of("INVITE", party.uri(), party.withParam("tag", "a"), party, "call", 1)
                .push(new Header("Via", "SIP/2.0/UDP 10.9.9.9;branch=theirs"));
    }

    Arrival arrives(SipRequest request, Transport transport, String source) {
        Arrival arrival = new Arrival(
                node, request, new Flow(transport, 5060, new InetSocketAddress(Addresses.literal(source), 5060)));
        arrival.start(this, this);
        return arrival;
    }

    Arrival arrives(SipRequest request) {
        return arrives(request, Transport.UDP, "10.9.9.9");
    }

    List<Integer> statuses() {
        return responses.stream().map(SipResponse::status).toList();
    }

    void passes(Duration time) {
        now = now.plus(time);
        for (Runnable task : List.copyOf(timers.keySet())) {
            if (timers.containsKey(task) && timers.get(task).compareTo(now) <= 0) {
                timers.remove(task);
                task.run();
            }
        }
    }

    @Override
    public Timeout after(Duration delay, Runnable task) {
        timers.put(task, now.plus(delay));
        return () -> timers.remove(task);
    }

    @Override
    public Transaction send(SipRequest request, Destination destination, Listener listener) {
        Sent one = new Sent(request, destination.flow(), listener);
        sent.add(one);
        return reasons -> one.cancelledWith = reasons;
    }

    @Override
    public void respond(SipResponse response) {
        responses.add(response);
    }

    @Override
    public void failure(String callId, Lane lane, int status, Cause cause) {
        failures.add(lane.name() + " " + cause.code());
    }
}
