package waypost.dialog;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import waypost.config.Settings;
import waypost.keys.KeyRing;
import waypost.net.Cause;
import waypost.net.MemoryBudget;
import waypost.net.Refusal;
import waypost.proxy.Hop;
import waypost.proxy.Node;
import waypost.proxy.RoleName;
import waypost.sip.HeaderNames;
import waypost.sip.Methods;
import waypost.sip.NameAddress;
import waypost.sip.SipRequest;
import waypost.sip.Uri;

/**
 * One role's dialogs. The role's Record-Route entry is sealed, so that it alone is enough to route by; the table adds
 * what it takes to refuse a dialog that is over, and to end one. Use it on the SIP thread.
 */
public final class Dialogs {
    private static final Duration SWEEP_PERIOD = Duration.ofSeconds(1);
    private static final int MOST_SEARCHED = 1_000;

    private final RoleName role;
    private final Node node;
    private final int limit;
    private final LegTable table;
    private final Releases releases;

    public Dialogs(RoleName role, Node node, Settings settings, KeyRing keys, Clock clock, MeterRegistry meters) {
        this(role, node, settings, keys, clock, meters, MemoryBudget.partOfHeap(8));
    }

    Dialogs(
            RoleName role,
            Node node,
            Settings settings,
            KeyRing keys,
            Clock clock,
            MeterRegistry meters,
            long memoryBytes) {
        this.role = role;
        this.node = node;
        limit = settings.get(DialogSettings.LIMIT);
        table = new LegTable(
                new Seals(keys.signer(role.user() + "-dialog")), new Lifetimes(settings, clock), memoryBytes);
        releases = new Releases(role, node, table);
        Gauge.builder("waypost.dialogs", table, LegTable::size)
                .tag("role", role.user())
                .description("Calls and subscriptions that a role tracks")
                .register(meters);
        node.scheduler().every(SWEEP_PERIOD, releases::sweep);
    }

    /**
     * Tracks and record-routes a request that forms a dialog, and returns any other unchanged. Call it once for a hop,
     * and make every fork from its result.
     *
     * @param owner the name by which {@link #release} finds the call
     * @param note as for {@link Leg#entry}
     */
    public SipRequest recordRoute(Hop hop, SipRequest outgoing, Party served, String owner, String note) {
        return outgoing.formsDialog() ? recordRoute(outgoing, begin(hop, outgoing, served, owner), note) : outgoing;
    }

    /** Adds the role's plain entry for a leg that it has begun. */
    public SipRequest recordRoute(SipRequest outgoing, Leg leg, String note) {
        return outgoing.push(HeaderNames.RECORD_ROUTE, leg.entry(node.uri(role), note, ""));
    }

    /** Tracks a request that forms a dialog, through the responses that leave the hop. The role adds the entry. */
    public Leg begin(Hop hop, SipRequest initial, Party served, String owner) {
        checkRoom();
        checkMemory(owner);
        Leg leg = new Leg(table, Opening.of(table.seals().nextLegId(), served, initial, now()));
        leg.assignTo(owner);
        leg.await(hop);
        table.update(leg);
        hop.onResponse(response -> {
            leg.onResponse(response);
            return response;
        });
        return leg;
    }

    /**
     * Lets an in-dialog request through, and follows it and its responses.
     *
     * @throws Refusal 403 for a forged entry, or 481 for a dialog that is made up or over
     */
    public Passage admit(Hop hop) {
        Passage passage = admit(hop, open(hop, hop.route(), ""), hop.request());
        SipRequest request = passage.request();
        return request.is(Methods.NOTIFY)
                ? new Passage(
                        passage.leg(),
                        passage.seal(),
                        request.push(HeaderNames.RECORD_ROUTE, Objects.requireNonNull(hop.route())),
                        passage.isAdopted())
                : passage;
    }

    /** The first half of {@link #admit(Hop)}, for a role with checks of its own: reads the seal, and changes nothing. */
    public Seal open(Hop hop, @Nullable Uri entry, String boundTo) {
        SipRequest request = hop.request();
        if (entry == null || !Seals.isSealed(entry)) {
            throw unknown(request, "it does not carry the route that a dialog through here has");
        }
        Seal seal = table.seals().open(entry, request, boundTo);
        if (seal == null) {
            throw new Refusal(
                    403,
                    "forged-route",
                    "The Route of this " + request.method() + " is not the one that the " + role.title()
                            + " recorded for its dialog.");
        }
        Leg leg = request.fromTag().equals(request.toTag()) ? table.get(seal.legId()) : null;
        // Nothing forbids both parties the same tag, and then only the addresses tell them apart.
        return leg == null || leg.opening().from().uri().equals(request.from().uri())
                ? seal
                : new Seal(seal.legId(), seal.served(), Party.CALLEE, seal.note());
    }

    /** Whether a Route entry claims to be a dialog's. */
    public static boolean isSealed(@Nullable Uri entry) {
        return entry != null && Seals.isSealed(entry);
    }

    /**
     * In place of {@link #open}, for a request that is known to come from this owner but lacks its dialog's route. Null if
     * the dialog is not found among a thousand of the owner's.
     */
    public @Nullable StoredRoute storedRoute(String owner, SipRequest request) {
        for (Leg leg : table.ownedBy(owner, MOST_SEARCHED)) {
            Attendant attendant = leg.attendant();
            Seal seal = new Seal(leg.id(), leg.served(), leg.served(), attendant == null ? "" : attendant.note());
            String callerTag = leg.served() == Party.CALLER ? request.fromTag() : request.toTag();
            if (!leg.callId().equals(request.callId()) || !leg.callerTag().equals(callerTag)) {
                continue;
            }
            Dialog dialog = find(leg, seal, request);
            End receiver = dialog != null
                    ? dialog.end(leg.served().other())
                    : leg.served() == Party.CALLEE ? leg.opening().callerEnd() : null;
            if (receiver != null && receiver.isRouted()) {
                return new StoredRoute(seal, receiver.route());
            }
        }
        return null;
    }

    /** The second half of {@link #admit(Hop)}. It does not record-route a NOTIFY. */
    public Passage admit(Hop hop, Seal seal, SipRequest request) {
        Leg known = table.get(seal.legId());
        Leg leg = known != null ? known : new Leg(table, Opening.recalled(seal, request, now()));
        Dialog dialog = find(leg, seal, request);
        if (dialog == null || !dialog.accepts(request)) {
            // The ACK of a 2xx may come after the BYE, and the callee repeats its 2xx until it has one.
            if (request.is(Methods.ACK)) {
                return new Passage(leg, seal, request, false);
            }
            dialog = dialog == null ? create(hop, leg, seal, request) : null;
        }
        if (dialog == null) {
            throw unknown(request, "that dialog has ended, or never began");
        }
        follow(hop, leg, dialog, seal.sender(), request);
        return new Passage(leg, seal, request, known == null);
    }

    /** The Contact that the receiver of this request last gave, or null if this process has seen none. */
    public @Nullable Uri remoteTarget(Seal seal, SipRequest request) {
        Leg leg = table.get(seal.legId());
        if (leg == null) {
            return null;
        }
        Dialog dialog = find(leg, seal, request);
        if (dialog == null) {
            return seal.sender() == Party.CALLEE ? leg.opening().contact() : null;
        }
        return dialog.end(seal.sender().other()).target();
    }

    /**
     * Ends an owner's calls with a BYE each way, or a CANCEL while they ring, and says how many there were.
     *
     * @param why a sentence with no full stop, for the trace and for both phones: "The subscriber was removed"
     */
    public int release(String owner, String why) {
        return releases.release(table.ownedBy(owner), why);
    }

    /** An owner's calls, ringing or answered. */
    public List<OwnCall> callsOf(String owner) {
        return OwnCall.of(table.ownedBy(owner));
    }

    /** Names the owner each time that their calls may have changed. There is one listener, and it must be quick. */
    public void onChange(Consumer<String> listener) {
        table.onChange(listener);
    }

    /** Ends those calls of an owner whose served contact is one of these. */
    public int release(String owner, Predicate<ServedContact> which, String why) {
        List<Leg> legs = table.ownedBy(owner).stream()
                .filter(leg -> leg.servedContact() != null && which.test(leg.servedContact()))
                .toList();
        return releases.release(legs, why);
    }

    /** Ends one of an owner's calls. */
    public int releaseCall(String owner, String callId, String why) {
        return releases.release(
                table.ownedBy(owner).stream()
                        .filter(leg -> leg.callId().equals(callId))
                        .toList(),
                why);
    }

    int releaseCall(String callId, String why) {
        return releases.release(
                legs().filter(leg -> leg.callId().equals(callId)).toList(), why);
    }

    Stream<Leg> legs() {
        return table.all();
    }

    private static @Nullable Dialog find(Leg leg, Seal seal, SipRequest request) {
        return leg.dialog(calleeTag(seal, request));
    }

    private static String calleeTag(Seal seal, SipRequest request) {
        return seal.sender() == Party.CALLER ? request.toTag() : request.fromTag();
    }

    /** A request makes a dialog known in two cases: after a restart, and as a NOTIFY that overtook its 2xx. */
    private @Nullable Dialog create(Hop hop, Leg leg, Seal seal, SipRequest request) {
        boolean isAdopted = table.mayAdopt(seal.legId());
        boolean isFirstNotify = request.is(Methods.NOTIFY)
                && seal.sender() == Party.CALLEE
                && leg.isAlive()
                && !leg.opening().isCall();
        if (!isAdopted && !isFirstNotify) {
            return null;
        }
        NameAddress callee = seal.sender() == Party.CALLER ? request.to() : request.from();
        End calleeEnd = new End(callee.toString(), End.UNKNOWN_CSEQ);
        Dialog dialog = leg.add(calleeTag(seal, request), leg.opening().callerEnd(), calleeEnd);
        if (dialog != null && isAdopted) {
            checkRoom();
            dialog.resume(leg.opening().isCall());
            hop.note(
                    "This dialog began before a restart, or on another node. Its sealed route is good, so it goes on.");
        } else if (dialog != null) {
            dialog.onRequest(request, Party.CALLEE);
        }
        return dialog;
    }

    private void follow(Hop hop, Leg leg, Dialog dialog, Party sender, SipRequest request) {
        End receiver = dialog.end(sender.other());
        if (!receiver.isRouted()) {
            receiver.routeBy(request.values(HeaderNames.ROUTE));
            receiver.moveTo(request.uri());
        }
        dialog.onRequest(request, sender);
        table.update(leg);
        hop.onResponse(response -> {
            dialog.onResponse(request, sender, response);
            table.update(leg);
            return response;
        });
    }

    private void checkRoom() {
        if (table.size() >= limit) {
            throw new Refusal(
                            503,
                            Cause.of(
                                            "too-many-dialogs",
                                            "The " + role.title() + " already tracks " + limit
                                                    + " calls and subscriptions.")
                                    .fixAt(Cause.Place.SETTING, DialogSettings.LIMIT.key()))
                    .with(HeaderNames.RETRY_AFTER, "30");
        }
    }

    private void checkMemory(String owner) {
        if (!table.hasMemoryFor(owner)) {
            throw new Refusal(
                            503,
                            "no-memory-for-dialogs",
                            "The calls and subscriptions at the " + role.title()
                                    + " fill their share of the heap. If they are genuine, raise -Xmx in JAVA_OPTS.")
                    .with(HeaderNames.RETRY_AFTER, "30");
        }
    }

    private Refusal unknown(SipRequest request, String why) {
        return new Refusal(
                481,
                "unknown-dialog",
                "The " + role.title() + " knows no dialog for this " + request.method() + ": " + why + ".");
    }

    private long now() {
        return table.lifetimes().now();
    }
}
