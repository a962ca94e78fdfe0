package waypost.diameter.peer;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import waypost.diameter.Application;
import waypost.diameter.Avp;
import waypost.diameter.Avps;
import waypost.diameter.Base;
import waypost.diameter.Command;
import waypost.diameter.DiameterFault;
import waypost.diameter.DiameterMessage;
import waypost.diameter.Result;
import waypost.net.Cause;
import waypost.net.Refusal;
import waypost.trace.Lane;

/** Sends an application's requests to the first of its servers that answers (RFC 6733 5.5.4). Use it on the SIP thread. */
public final class DiameterClient {
    private static final Set<Result> TRY_ELSEWHERE = Set.of(Result.UNABLE_TO_DELIVER, Result.TOO_BUSY);
    private static final int LONGEST_MESSAGE = 300;

    private final DiameterNode node;
    private final LocalNode local;
    private final Application application;
    private final String title;
    private final List<Target> targets;

    /**
     * An answer, good or bad.
     *
     * @param from the way back to the server that gave it
     * @param outcome its result in words, with its Error-Message if it has one
     */
    public record Answer(Result result, Avps avps, Target from, String outcome) {}

    DiameterClient(DiameterNode node, LocalNode local, Application application, String title, List<Target> targets) {
        this.node = node;
        this.local = local;
        this.application = application;
        this.title = title;
        this.targets = List.copyOf(targets);
    }

    /** The same client for one server, as a session needs that began there. */
    public DiameterClient to(Target target) {
        return new DiameterClient(node, local, application, title, List.of(target));
    }

    public List<Target> targets() {
        return targets;
    }

    /** Whether a request came by one of this client's servers, as one that only they may make must. */
    public boolean isSenderOf(IncomingRequest request) {
        Target sender = request.sender();
        return targets.stream()
                .anyMatch(target -> target.peer().equals(sender.peer())
                        && (target.host() == null || target.host().equalsIgnoreCase(sender.name())));
    }

    /** Whether any of its servers' peers is connected. */
    public boolean isOpen() {
        return openPeers().findAny().isPresent();
    }

    /** Whether the Product-Name of a server that is connected, and is no relay, holds this word in any letter case. */
    public boolean hasProduct(String word) {
        return openPeers().map(Peer.Open::capabilities).anyMatch(peer -> peer.isProduct(word));
    }

    private Stream<Peer.Open> openPeers() {
        return targets.stream().flatMap(target -> node.peer(target).map(Peer::open).stream());
    }

    public String newSessionId() {
        return local.newSessionId();
    }

    /**
     * Completes on the SIP thread. If no server answers, it fails with a {@link Refusal} of 503 that says why.
     *
     * @param body all but Session-Id, the origin, the destination and the application's common AVPs
     */
    public CompletableFuture<Answer> send(Command command, String sessionId, List<Avp> body, Tracing tracing) {
        Delivery delivery = new Delivery(command, sessionId, body, tracing);
        delivery.tryNext();
        return delivery.result;
    }

    /** One request, on its way from server to server. */
    private final class Delivery {
        final CompletableFuture<Answer> result = new CompletableFuture<>();

        private final Command command;
        private final String sessionId;
        private final List<Avp> body;
        private final Tracing tracing;
        private final int endToEnd = local.newEndToEnd();
        private final List<Target> untried = new ArrayList<>(targets);
        private final List<String> failures = new ArrayList<>(0);
        private boolean wasSent;

        Delivery(Command command, String sessionId, List<Avp> body, Tracing tracing) {
            this.command = command;
            this.sessionId = sessionId;
            this.body = body;
            this.tracing = tracing;
        }

        void tryNext() {
            if (!tryOne(false) && !tryOne(true) && !awaitFirstDial()) {
                untried.forEach(target -> failures.add(whyNot(target)));
                String code = title.toLowerCase(Locale.ROOT).replace("-", "") + "-unreachable";
                String sentence =
                        "No " + title + " answered the " + command.request() + ". " + String.join(" ", failures);
                result.completeExceptionally(new Refusal(
                                503, Cause.of(code, sentence).fixAt(Cause.Place.SETTING, DiameterSettings.PEERS.key()))
                        .with("Retry-After", Long.toString(Math.max(1, local.reconnect.toSeconds()))));
            }
        }

        private boolean tryOne(boolean suspectWillDo) {
            for (Target target : untried) {
                Peer.Open open = node.peer(target).map(Peer::open).orElse(null);
                if (open != null
                        && open.capabilities().offers(application)
                        && (suspectWillDo || !open.connection().watchdog().isSuspect())) {
                    untried.remove(target);
                    sendTo(target, open);
                    return true;
                }
            }
            return false;
        }

        /** A node that has just started is still dialling. */
        private boolean awaitFirstDial() {
            CompletableFuture<?>[] dials = untried.stream()
                    .flatMap(target -> node.peer(target).stream())
                    .map(Peer::firstAttempt)
                    .filter(dial -> !dial.isDone())
                    .toArray(CompletableFuture<?>[]::new);
            var unused = CompletableFuture.anyOf(dials).thenRun(this::tryNext);
            return dials.length > 0;
        }

        private String whyNot(Target target) {
            return node.peer(target)
                    .map(peer -> peer.open() == null
                            ? peer.status().problem()
                            : target.peer() + " does not offer " + application.name() + ".")
                    .orElse(target.peer() + " is not in " + DiameterSettings.PEERS.key() + ".");
        }

        private void sendTo(Target target, Peer.Open open) {
            if (!failures.isEmpty()) {
                local.trace()
                        .decision(
                                tracing.callId(),
                                tracing.lane(),
                                failures.get(failures.size() - 1) + " The " + command.request() + " goes to "
                                        + target.name() + ".");
            }
            List<Avp> destination = new ArrayList<>(2);
            if (target.host() != null) {
                destination.add(Base.DESTINATION_HOST.of(target.host()));
            }
            destination.add(Base.DESTINATION_REALM.of(Objects.requireNonNullElse(
                    target.realm(), open.capabilities().realm())));
            DiameterMessage request = local.request(
                    application, command, sessionId, endToEnd, wasSent, LocalNode.join(destination, body));
            Lane lane = new Lane(Lane.Kind.PEER, title, open.address());
            open.connection().requests.send(request, new Requests.Listener() {
                @Override
                public void onWritten(byte[] bytes) {
                    wasSent = true;
                    local.record(tracing, tracing.lane(), lane, request, bytes);
                }

                @Override
                public void onAnswer(DiameterMessage answer, byte[] bytes) {
                    local.record(tracing, lane, tracing.lane(), answer, bytes);
                    take(answer, target);
                }

                @Override
                public void onFailure(String why) {
                    failOver(target, why);
                }
            });
        }

        private void take(DiameterMessage answer, Target target) {
            Result code;
            try {
                code = answer.result();
            } catch (DiameterFault fault) {
                failOver(target, Requests.malformed(fault));
                return;
            }
            String message = answer.avps().text(Base.ERROR_MESSAGE).strip();
            String outcome = local.dictionary.describe(code)
                    + (message.isEmpty()
                            ? ""
                            : " (" + message.substring(0, Math.min(message.length(), LONGEST_MESSAGE)) + ")");
            if (TRY_ELSEWHERE.contains(code)) {
                failOver(target, "answered " + outcome);
            } else {
                node.count(target, true);
                result.complete(new Answer(code, answer.avps(), Target.senderOf(answer, target.peer()), outcome));
            }
        }

        private void failOver(Target target, String why) {
            node.count(target, false);
            failures.add(target.peer() + " " + why + ".");
            tryNext();
        }
    }
}
