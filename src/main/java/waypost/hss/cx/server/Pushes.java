package waypost.hss.cx.server;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import waypost.diameter.Avp;
import waypost.diameter.Base;
import waypost.diameter.Command;
import waypost.diameter.peer.DiameterClient;
import waypost.diameter.peer.Target;
import waypost.diameter.peer.Tracing;
import waypost.hss.HssListener;
import waypost.hss.Subscription;
import waypost.hss.cx.Cx;
import waypost.hss.cx.UserDataXml;
import waypost.ifc.FilterCriteria;
import waypost.net.Scheduler;
import waypost.proxy.Node;
import waypost.proxy.RoleName;
import waypost.trace.Lane;

/**
 * Tells S-CSCFs of an admin's changes, by RTR and PPR (TS 29.228 6.1.3 and 6.2.2). While a peer is away its pushes wait
 * in memory: at most one of each kind for a subscriber.
 */
final class Pushes implements HssListener {
    private static final Logger LOG = LoggerFactory.getLogger(Pushes.class);

    /** So that a change to every profile leaves room on the connection. */
    private static final int MOST_AT_ONCE = 32;

    private final DiameterClient client;
    private final ScscfRoutes routes;
    private final Scheduler scheduler;
    private final Lane lane;
    private final FilterCriteria defaults;
    private final Function<String, Optional<String>> scscfOf;
    private final Map<Target, Outbox> outboxes = new HashMap<>();

    private record Subject(Command command, String privateId) {}

    Pushes(
            DiameterClient client,
            ScscfRoutes routes,
            Node node,
            FilterCriteria defaults,
            Function<String, Optional<String>> scscfOf) {
        this.client = client;
        this.routes = routes;
        this.scheduler = node.scheduler();
        this.lane = node.lane(RoleName.HSS);
        this.defaults = defaults;
        this.scscfOf = scscfOf;
    }

    @Override
    public void profileChanged(Subscription user) {
        scscfOf.apply(user.privateId())
                .ifPresent(scscf -> push(
                        scscf,
                        new Subject(Cx.PUSH_PROFILE, user.privateId()),
                        () -> List.of(Cx.USER_DATA.of(UserDataXml.write(user, defaults)))));
    }

    @Override
    public void terminated(Subscription user, Reason reason) {
        // Whom to tell comes with terminatedAt.
    }

    /** SERVER_CHANGE makes the S-CSCF ask the phone to register again, which it then does with its new secret. */
    @Override
    public void terminatedAt(String scscf, Subscription user, Reason reason) {
        switch (reason) {
            case CREDENTIALS_CHANGED ->
                terminate(scscf, user, Cx.Termination.SERVER_CHANGE, "The credentials have changed");
            case BARRED -> terminate(scscf, user, Cx.Termination.PERMANENT_TERMINATION, "The subscriber is barred");
            default -> terminate(scscf, user, Cx.Termination.PERMANENT_TERMINATION, "The subscriber is deleted");
        }
    }

    /** Every identity is listed, since Kamailio answers only an RTR that names one that it holds. */
    void terminate(String scscf, Subscription user, Cx.Termination reason, String info) {
        push(
                scscf,
                new Subject(Cx.REGISTRATION_TERMINATION, user.privateId()),
                () -> Stream.concat(
                                user.identities().stream()
                                        .map(identity -> Cx.PUBLIC_IDENTITY.of(
                                                identity.id().text())),
                                Stream.of(Cx.DEREGISTRATION_REASON.of(
                                        Cx.REASON_CODE.of(reason), Cx.REASON_INFO.of(info))))
                        .toList());
    }

    void onPeerOpen() {
        List.copyOf(outboxes.values()).forEach(Outbox::drain);
    }

    private void push(String scscf, Subject subject, Supplier<List<Avp>> body) {
        var unused = routes.find(scscf)
                .thenAcceptAsync(
                        way -> way.ifPresent(target -> {
                            Outbox outbox = outboxes.computeIfAbsent(target, Outbox::new);
                            outbox.waiting.put(subject, body);
                            outbox.drain();
                        }),
                        scheduler);
    }

    /** What one S-CSCF has yet to be told. */
    private final class Outbox {
        final Map<Subject, Supplier<List<Avp>>> waiting = new LinkedHashMap<>();

        /** The latest that was sent on each subject, until it is answered. An older one is never sent again. */
        private final Map<Subject, Supplier<List<Avp>>> latestSent = new HashMap<>();

        private final DiameterClient scscf;
        private int outstanding;

        Outbox(Target target) {
            scscf = client.to(target);
        }

        void drain() {
            while (outstanding < MOST_AT_ONCE && !waiting.isEmpty() && scscf.isOpen()) {
                Subject subject = waiting.keySet().iterator().next();
                send(subject, Objects.requireNonNull(waiting.remove(subject)));
            }
        }

        /** Silence from an open peer is final, since Kamailio never answers a PPR. */
        private void send(Subject subject, Supplier<List<Avp>> body) {
            String session = scscf.newSessionId();
            List<Avp> avps = Stream.concat(Stream.of(Base.USER_NAME.of(subject.privateId())), body.get().stream())
                    .toList();
            outstanding++;
            latestSent.put(subject, body);
            var unused = scscf.send(subject.command(), session, avps, new Tracing(session, lane, subject.privateId()))
                    .whenCompleteAsync(
                            (answer, failure) -> {
                                outstanding--;
                                boolean isLatest = latestSent.remove(subject, body);
                                if (isLatest && failure != null && !scscf.isOpen()) {
                                    waiting.putIfAbsent(subject, body);
                                } else if (failure != null || !answer.result().isSuccess()) {
                                    LOG.info(
                                            "The {} about {} was not taken: {}",
                                            subject.command().request(),
                                            subject.privateId(),
                                            failure == null ? answer.outcome() : failure.getMessage());
                                }
                                drain();
                            },
                            scheduler);
        }
    }
}
