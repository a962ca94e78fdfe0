package waypost.media.bearer;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.net.InetAddress;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import waypost.config.Settings;
import waypost.dialog.DialogSettings;
import waypost.net.Cause;
import waypost.net.Scheduler;
import waypost.proxy.Node;
import waypost.proxy.RoleName;
import waypost.storage.Change;
import waypost.storage.Database;
import waypost.storage.Sql;
import waypost.trace.Lane;
import waypost.trace.Trace;

/** A P-CSCF's sessions at its policy server. Use it on the SIP thread. */
public final class Bearers implements PolicyServer.Listener {
    /** How long a first request waits for its row. A database that is down must not cost a call its bearer. */
    private static final Duration STORE_PATIENCE = Duration.ofMillis(250);

    private static final Logger LOG = LoggerFactory.getLogger(Bearers.class);

    final PolicyServer server;
    final Scheduler scheduler;
    final boolean isRequired;

    private final boolean believesSdp;
    private final Duration longestCall;
    private final Trace trace;
    private final Lane lane;
    private final Database database;
    private final Clock clock;
    private final Counter granted;
    private final Counter refused;
    private final Counter lost;
    private final Map<String, Bearer> sessions = new HashMap<>();

    public Bearers(
            PolicyServer server, Node node, Database database, Settings settings, Clock clock, MeterRegistry meters) {
        this.server = server;
        this.database = database;
        this.clock = clock;
        scheduler = node.scheduler();
        trace = node.trace();
        lane = node.lane(RoleName.PCSCF);
        isRequired = settings.get(BearerSettings.REQUIRED);
        believesSdp = settings.get(BearerSettings.PHONE_ADDRESS) == BearerSettings.PhoneAddress.SDP;
        longestCall = settings.get(DialogSettings.MAX_AGE);
        granted = meters.counter("waypost.bearer.outcomes", "outcome", "granted");
        refused = meters.counter("waypost.bearer.outcomes", "outcome", "refused");
        lost = meters.counter("waypost.bearer.outcomes", "outcome", "lost");
        Gauge.builder("waypost.bearer.sessions", sessions, Map::size)
                .description("Sessions at the PCRF or PCF, those still being ended included")
                .register(meters);
        server.listen(this);
    }

    /**
     * Takes up the stored sessions, and returns those of answered calls. A call that was ringing did not outlive the
     * node, so its session is ended. It blocks: call it before the node serves.
     */
    public List<Bearer> restore() {
        List<BearerRow> rows = database.transactNow(session -> {
            Sql.update(
                    session,
                    "delete from pcscf_bearer where (node = ? and server <> ?) or (node <> ? and started_at < ?)",
                    lane.address(),
                    server.title(),
                    lane.address(),
                    clock.millis() - 2 * longestCall.toMillis());
            return session.createNativeQuery("select * from pcscf_bearer where node = ?1", BearerRow.class)
                    .setParameter(1, lane.address())
                    .list();
        });
        List<Bearer> answered = new ArrayList<>();
        for (BearerRow row : rows) {
            Bearer bearer = new Bearer(this, row);
            sessions.put(row.id, bearer);
            long left = row.calleeTag.isEmpty() ? 0 : row.startedAt + longestCall.toMillis() - clock.millis();
            bearer.endUnlessClaimedWithin(Duration.ofMillis(Math.max(0, left)));
            if (left > 0) {
                answered.add(bearer);
            }
        }
        return answered;
    }

    /** A session that has asked for nothing yet. The media address is the one in the phone's SDP, if any. */
    public Bearer open(CallEnd end, ServedPhone phone, @Nullable InetAddress mediaAddress) {
        InetAddress address = believesSdp && mediaAddress != null ? mediaAddress : phone.address();
        AfSession session =
                new AfSession(server.newSessionId(), end.callId(), address, phone.user(), phone.isEmergency(), "");
        Bearer bearer =
                new Bearer(this, session, end, clock.millis(), address.equals(mediaAddress) ? null : mediaAddress);
        bearer.claim(phone);
        sessions.put(session.id(), bearer);
        return bearer;
    }

    @Override
    public Optional<AfSession> find(String sessionId) {
        return Optional.ofNullable(sessions.get(sessionId)).map(Bearer::session);
    }

    @Override
    public void onBearerLost(String sessionId, String why) {
        lost.increment();
        afterAnswering(sessionId, bearer -> bearer.abort(Cause.of("bearer-lost", why)));
    }

    @Override
    public void onBearerRefused(String sessionId, String why) {
        afterAnswering(sessionId, bearer -> bearer.doWithout(why + "."));
    }

    @Override
    public boolean isVital(String sessionId, List<Integer> components) {
        Bearer bearer = sessions.get(sessionId);
        return bearer != null && bearer.needsAnyOf(components);
    }

    /** The server must have its answer before the request that ends the session (TS 29.214 4.4.6.1). */
    private void afterAnswering(String sessionId, Consumer<Bearer> action) {
        scheduler.execute(() -> Optional.ofNullable(sessions.get(sessionId)).ifPresent(action));
    }

    void count(boolean isGranted) {
        (isGranted ? granted : refused).increment();
    }

    void note(String callId, String sentence) {
        trace.decision(callId, lane, sentence);
    }

    /** 487 marks the reason for a call that the network itself ends. */
    void explainRelease(String callId, Cause cause) {
        trace.failure(callId, lane, 487, cause);
    }

    void store(BearerRow row, Runnable then) {
        row.node = lane.address();
        row.server = server.title();
        var unused = logged(database.write(Change.put(row)))
                .completeOnTimeout(false, STORE_PATIENCE.toMillis(), TimeUnit.MILLISECONDS)
                .thenRunAsync(then, scheduler);
    }

    void forget(String sessionId) {
        sessions.remove(sessionId);
        var unused = logged(database.write(Change.remove(BearerRow.class, sessionId)));
    }

    private static CompletableFuture<Boolean> logged(CompletableFuture<Void> write) {
        return write.handle((done, failure) -> {
            if (failure != null) {
                LOG.debug("A bearer's session was not stored", failure);
            }
            return failure == null;
        });
    }
}
