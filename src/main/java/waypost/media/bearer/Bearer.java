package waypost.media.bearer;

import java.net.InetAddress;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import waypost.net.Addresses;
import waypost.net.Cause;
import waypost.net.Scheduler;
import waypost.sip.SipText;

/**
 * One phone's session at the policy server, for one call with all its early dialogs. The PDF says what is wanted, and
 * this brings the server there, one request at a time. No SIP message waits for it.
 */
public final class Bearer {
    private static final Duration FIRST_RETRY = Duration.ofSeconds(2);
    private static final Duration LAST_RETRY = Duration.ofMinutes(20);

    /** All that the phones are told, since the far one may be a stranger's. */
    private static final String REASON = "The packet core gives the call no bearer";

    /** What one dialog has agreed on. */
    private record Agreed(List<MediaComponent> components, boolean isCommitted) {}

    private final Bearers bearers;
    private final long startedAt;

    /** The address in the phone's SDP, if it is another than the session's. */
    private final @Nullable InetAddress otherAddress;

    /** By the callee's tag; the latest to change is last. */
    private final Map<String, Agreed> dialogs = new LinkedHashMap<>(2);

    /** The components that the server holds. */
    private final Map<Integer, MediaComponent.Type> held = new TreeMap<>();

    private AfSession session;
    private CallEnd end;
    private @Nullable ServiceInformation asked;
    private @Nullable Consumer<String> release;
    private boolean owesRelease;
    private Scheduler.@Nullable Timeout unclaimed;
    private boolean mayExist;
    private boolean isBusy;
    private boolean isOver;

    Bearer(Bearers bearers, AfSession session, CallEnd end, long startedAt, @Nullable InetAddress otherAddress) {
        this.bearers = bearers;
        this.session = session;
        this.end = end;
        this.startedAt = startedAt;
        this.otherAddress = otherAddress;
    }

    Bearer(Bearers bearers, BearerRow row) {
        this(
                bearers,
                new AfSession(
                        row.id,
                        row.callId,
                        Objects.requireNonNull(Addresses.literal(row.address)),
                        row.publicId,
                        row.emergency,
                        row.location),
                new CallEnd(row.callId, row.callerTag, row.calleeTag, row.isOfCaller),
                row.startedAt,
                null);
        mayExist = true;
        for (String component : SipText.split(row.components, ' ')) {
            String[] parts = component.split("=", 2);
            held.put(Integer.valueOf(parts[0]), MediaComponent.Type.valueOf(parts[1]));
        }
    }

    public CallEnd callEnd() {
        return end;
    }

    public boolean isOver() {
        return isOver;
    }

    /** Learns how to end the call. After a restart that is known only once a request of the call has passed. */
    public void claim(ServedPhone phone) {
        Consumer<String> given = phone.release();
        release = given;
        if (unclaimed != null) {
            unclaimed.cancel();
            unclaimed = null;
        }
        if (owesRelease) {
            owesRelease = false;
            bearers.scheduler.execute(() -> given.accept(REASON));
        }
    }

    /** Takes a dialog's latest answer. Until it is committed, its gates stay closed. */
    public void authorize(String calleeTag, List<MediaComponent> components, boolean isCommitted) {
        dialogs.remove(calleeTag);
        dialogs.put(calleeTag, new Agreed(components, isCommitted));
        syncSoon();
    }

    /** The call is answered in this dialog, so its media is committed and that of any other goes. */
    public void establish(String calleeTag) {
        dialogs.keySet().retainAll(Set.of(calleeTag));
        dialogs.replaceAll((tag, agreed) -> new Agreed(agreed.components(), true));
        if (!isOver && end.calleeTag().isEmpty()) {
            end = end.answeredBy(calleeTag);
            if (mayExist) {
                bearers.store(row(), () -> {});
            }
        }
        syncSoon();
    }

    /** The session ends with its last dialog. */
    public void revoke(String calleeTag) {
        dialogs.remove(calleeTag);
        isOver |=
                end.calleeTag().isEmpty() ? dialogs.isEmpty() : end.calleeTag().equals(calleeTag);
        syncSoon();
    }

    AfSession session() {
        return session;
    }

    boolean needsAnyOf(List<Integer> components) {
        return components.isEmpty()
                || components.containsAll(held.keySet())
                || components.stream().anyMatch(number -> held.get(number) == MediaComponent.Type.AUDIO);
    }

    void endUnlessClaimedWithin(Duration patience) {
        unclaimed = bearers.scheduler.after(patience, () -> {
            isOver = true;
            syncSoon();
        });
    }

    /** Ends the call, and the session. The cause's sentence has no full stop. */
    void abort(Cause cause) {
        if (isOver) {
            return;
        }
        isOver = true;
        bearers.explainRelease(
                session.callId(),
                new Cause(cause.code(), cause.sentence() + ", so the P-CSCF ends the call.", cause.fix()));
        owesRelease = release == null;
        if (release != null) {
            release.accept(REASON);
        }
        syncSoon();
    }

    /** Goes on without the bearer that was asked for, if the call may. */
    void doWithout(String why) {
        bearers.count(false);
        if (bearers.isRequired && !session.isEmergency()) {
            String key = BearerSettings.REQUIRED.key();
            abort(Cause.of("no-bearer", why + " A bearer is needed, as " + key + " says")
                    .fixAt(Cause.Place.SETTING, key));
        } else {
            bearers.note(session.callId(), why + " The call goes on without it.");
        }
    }

    /** Later, so that all that one SIP message changes becomes one request. */
    private void syncSoon() {
        if (!isBusy) {
            isBusy = true;
            bearers.scheduler.execute(this::sync);
        }
    }

    private void sync() {
        if (isOver) {
            if (mayExist && !end.calleeTag().isEmpty()) {
                // A crash from here on must not bring the call back.
                bearers.store(row(), () -> {});
            }
            terminate(FIRST_RETRY);
            return;
        }
        ServiceInformation wanted = wanted();
        if (wanted == null || wanted.equals(asked) || (wanted.components().isEmpty() && held.isEmpty())) {
            isBusy = false;
        } else if (mayExist) {
            ask(wanted);
        } else {
            mayExist = true;
            bearers.store(row(), () -> ask(wanted));
        }
    }

    private @Nullable ServiceInformation wanted() {
        return dialogs.values().stream()
                .reduce((earlier, later) -> later)
                .map(latest -> new ServiceInformation(
                        latest.isCommitted()
                                ? latest.components()
                                : latest.components().stream()
                                        .map(MediaComponent::disabled)
                                        .toList(),
                        dialogs.size() > 1))
                .orElse(null);
    }

    /** A component that a request leaves out stays as it was, so those that are gone are named (TS 29.214 4.4.2). */
    private void ask(ServiceInformation wanted) {
        asked = wanted;
        Map<Integer, MediaComponent> components = new TreeMap<>();
        if (!wanted.isForked()) {
            held.forEach((number, type) -> components.put(number, MediaComponent.removed(number, type)));
        }
        wanted.components().forEach(component -> components.put(component.number(), component));
        var unused = bearers.server
                .authorize(session, new ServiceInformation(List.copyOf(components.values()), wanted.isForked()))
                .thenAcceptAsync(
                        reply -> {
                            take(reply, wanted);
                            sync();
                        },
                        bearers.scheduler);
    }

    private void take(PolicyServer.Reply reply, ServiceInformation wanted) {
        boolean isNew = session.location().isEmpty();
        if (reply.outcome() == PolicyServer.Outcome.GRANTED) {
            granted(reply.detail(), wanted);
        } else if (reply.outcome() == PolicyServer.Outcome.FORGOTTEN && !isNew) {
            bearers.note(
                    session.callId(),
                    "The " + bearers.server.title() + " has forgotten the call's session, so it is opened again.");
            session = session.at("");
            held.clear();
            asked = null;
        } else {
            mayExist = !isNew || reply.outcome() == PolicyServer.Outcome.UNANSWERED;
            if (!isOver) {
                doWithout(reply.outcome() == PolicyServer.Outcome.NO_DATA_SESSION ? noDataSession() : reply.detail());
            }
        }
    }

    private void granted(String location, ServiceInformation wanted) {
        Map<Integer, MediaComponent.Type> before = Map.copyOf(held);
        boolean isNew = session.location().isEmpty();
        if (!wanted.isForked()) {
            held.clear();
        }
        wanted.components().forEach(component -> held.put(component.number(), component.type()));
        session = isNew ? session.at(location) : session;
        bearers.count(true);
        if (isNew || !held.equals(before)) {
            bearers.store(row(), () -> {});
        }
    }

    private String noDataSession() {
        String start =
                "The " + bearers.server.title() + " knows no data session for " + Addresses.bare(session.address());
        return otherAddress == null
                ? start + ", so it gives no bearer: the phone is outside the packet core, or not on its IMS APN."
                : start + ", so it gives no bearer. If the packet core knows the phone as "
                        + Addresses.bare(otherAddress) + ", as its SDP says, set " + BearerSettings.PHONE_ADDRESS.key()
                        + " to sdp.";
    }

    /** A server that is away still holds the bearer, so it is asked again, at doubling intervals. */
    private void terminate(Duration retry) {
        CompletableFuture<Boolean> answered =
                mayExist ? bearers.server.terminate(session) : CompletableFuture.completedFuture(true);
        var unused = answered.thenAccept(isAnswered -> {
            if (isAnswered || session.location().isEmpty() || retry.compareTo(LAST_RETRY) > 0) {
                bearers.forget(session.id());
            } else {
                bearers.scheduler.after(retry, () -> terminate(retry.multipliedBy(2)));
            }
        });
    }

    private BearerRow row() {
        BearerRow row = new BearerRow();
        row.id = session.id();
        row.location = session.location();
        row.callId = end.callId();
        row.callerTag = end.callerTag();
        row.calleeTag = isOver ? "" : end.calleeTag();
        row.isOfCaller = end.isCaller();
        row.address = Addresses.bare(session.address());
        row.publicId = session.user();
        row.emergency = session.isEmergency();
        row.components = held.entrySet().stream()
                .map(each -> each.getKey() + "=" + each.getValue())
                .collect(Collectors.joining(" "));
        row.startedAt = startedAt;
        return row;
    }
}
