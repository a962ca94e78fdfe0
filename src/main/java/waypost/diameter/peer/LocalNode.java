package waypost.diameter.peer;

import java.net.InetAddress;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import waypost.config.Settings;
import waypost.diameter.Application;
import waypost.diameter.Avp;
import waypost.diameter.Avps;
import waypost.diameter.Base;
import waypost.diameter.Command;
import waypost.diameter.DiameterMessage;
import waypost.diameter.Dictionary;
import waypost.diameter.TracedMessage;
import waypost.net.Scheduler;
import waypost.proxy.NodeSettings;
import waypost.trace.Lane;
import waypost.trace.Trace;

/** This node as its peers see it: its names, its applications, and the messages that it originates. */
final class LocalNode {
    final String host;
    final String realm;
    final Dictionary dictionary = new Dictionary();
    final Scheduler scheduler;
    final Duration timeout;
    final Duration watchdog;
    final Duration reconnect;
    final int messageBytes;

    private final Trace trace;
    private final List<Avp> origin;

    private final String sessionPrefix;
    private int hopByHop = ThreadLocalRandom.current().nextInt();
    private int endToEnd;
    private int session;

    LocalNode(String host, Settings settings, Scheduler scheduler, Trace trace, Clock clock) {
        this.host = host;
        this.scheduler = scheduler;
        this.trace = trace;
        realm = settings.get(DiameterSettings.REALM).orElse(settings.get(NodeSettings.DOMAIN));
        timeout = settings.get(DiameterSettings.TIMEOUT);
        watchdog = settings.get(DiameterSettings.WATCHDOG);
        reconnect = settings.get(DiameterSettings.RECONNECT);
        messageBytes = settings.get(DiameterSettings.MESSAGE_BYTES);
        origin = List.of(Base.ORIGIN_HOST.of(host), Base.ORIGIN_REALM.of(realm));
        // RFC 6733 3 and 8.8: starting from the time keeps these unique across a restart.
        int started = (int) clock.instant().getEpochSecond();
        endToEnd = started << 20 | ThreadLocalRandom.current().nextInt(1 << 20);
        sessionPrefix = host + ";" + Integer.toUnsignedString(started) + ";";
    }

    String newSessionId() {
        return sessionPrefix + Integer.toUnsignedString(++session);
    }

    int newEndToEnd() {
        return ++endToEnd;
    }

    /** A request of the base protocol. */
    DiameterMessage request(Command command, List<Avp> body) {
        return new DiameterMessage(
                DiameterMessage.REQUEST, command.code(), 0, ++hopByHop, newEndToEnd(), new Avps(join(origin, body)));
    }

    /** @param id its End-to-End Identifier, which stays the same from one peer to the next */
    DiameterMessage request(
            Application application, Command command, String sessionId, int id, boolean isRepeat, List<Avp> body) {
        int flags =
                DiameterMessage.REQUEST | DiameterMessage.PROXIABLE | (isRepeat ? DiameterMessage.RETRANSMITTED : 0);
        List<Avp> head = join(List.of(Base.SESSION_ID.of(sessionId)), application.common());
        return new DiameterMessage(
                flags, command.code(), application.id(), ++hopByHop, id, new Avps(join(join(head, origin), body)));
    }

    DiameterMessage answer(DiameterMessage request, List<Avp> body) {
        Application application = dictionary.application(request.application());
        List<Avp> head = application == null ? origin : join(application.common(), origin);
        return request.answer(join(head, body));
    }

    /**
     * The body of a CER or CEA. Each application is named twice, since Kamailio routes by the vendor's form and keeps
     * sessions by the plain one. There is no Origin-State-Id: it would tell peers that a restart has ended our sessions
     * (RFC 6733 8.16), which outlive it.
     */
    List<Avp> capabilities(InetAddress address) {
        List<Avp> avps = new ArrayList<>(
                List.of(Base.HOST_IP_ADDRESS.of(address), Base.VENDOR_ID.of(0), Base.PRODUCT_NAME.of("Waypost")));
        List<Application> applications = dictionary.applications();
        applications.stream()
                .map(Application::vendor)
                .distinct()
                .forEach(vendor -> avps.add(Base.SUPPORTED_VENDOR_ID.of(vendor)));
        applications.forEach(each -> avps.add(Base.AUTH_APPLICATION_ID.of(each.id())));
        applications.forEach(each -> avps.add(Base.vendorApplication(each.vendor(), each.id())));
        return avps;
    }

    void record(Tracing tracing, Lane from, Lane to, DiameterMessage message, byte[] bytes) {
        trace.peerMessage(tracing.callId(), from, to, new TracedMessage(dictionary, message, bytes, tracing.user()));
    }

    Trace trace() {
        return trace;
    }

    static List<Avp> join(List<Avp> first, List<Avp> second) {
        List<Avp> both = new ArrayList<>(first.size() + second.size());
        both.addAll(first);
        both.addAll(second);
        return both;
    }
}
