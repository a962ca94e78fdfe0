package waypost.scscf.registrar;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import waypost.net.Refusal;
import waypost.scscf.binding.Binding;
import waypost.scscf.binding.Registration;
import waypost.sip.HeaderNames;
import waypost.sip.NameAddress;
import waypost.sip.SipRequest;
import waypost.sip.SipSyntaxException;
import waypost.sip.SipText;
import waypost.sip.Tokens;
import waypost.sip.Uri;

/** What one REGISTER asks to have done to its user's contacts (RFC 3261 10.3). */
final class ContactEdit {
    private static final int LONGEST_USER_AGENT = 200;
    private static final int ID_BYTES = 8;

    private final SipRequest request;
    private final ContactRules rules;
    private final boolean removesAll;
    private final List<Binding> wanted = new ArrayList<>(1);

    /** @throws Refusal for a request that no state could make right */
    ContactEdit(SipRequest request, ContactRules rules, String network, long now) {
        this.request = request;
        this.rules = rules;
        List<String> values = request.values(HeaderNames.CONTACT);
        String expires = request.header(HeaderNames.EXPIRES);
        removesAll = values.contains("*");
        if (removesAll) {
            if (values.size() > 1 || expires == null || SipText.number(expires, HeaderNames.EXPIRES) != 0) {
                throw new SipSyntaxException("Contact: * must stand alone, with Expires: 0");
            }
            return;
        }
        for (NameAddress contact : request.addresses(HeaderNames.CONTACT)) {
            String own = contact.param("expires");
            wanted.add(binding(contact, network, now, rules.grant(own == null ? expires : own)));
        }
        rules.requireRoomFor((int) wanted.stream().filter(ContactEdit::isKept).count());
        if (wanted.stream()
                        .filter(each -> isKept(each) && !each.flowId().isEmpty())
                        .count()
                > 1) {
            throw new SipSyntaxException("One REGISTER may add only one contact with a reg-id");
        }
        if (wanted.stream().anyMatch(each -> each.isEmergency() && !isKept(each))) {
            throw new Refusal(
                    501,
                    "emergency-deregistration",
                    "An emergency registration cannot be removed: it runs out by itself.");
        }
    }

    boolean isQuery() {
        return !removesAll && wanted.isEmpty();
    }

    boolean onlyRemoves() {
        return !isQuery() && wanted.stream().noneMatch(ContactEdit::isKept);
    }

    boolean isEmergency() {
        return !wanted.isEmpty() && wanted.stream().allMatch(Binding::isEmergency);
    }

    boolean usesOutbound() {
        return wanted.stream().anyMatch(each -> !each.flowId().isEmpty())
                && request.lists(HeaderNames.SUPPORTED, "outbound");
    }

    /** Whether it names only contacts that are already bound along the same Path, or is a {@code *} along such a Path. */
    boolean staysWithin(List<Binding> live) {
        if (removesAll) {
            List<Uri> path = withoutOutbound(request.addresses(HeaderNames.PATH));
            return live.stream()
                    .anyMatch(old -> withoutOutbound(old.pathEntries()).equals(path));
        }
        return !wanted.isEmpty()
                && wanted.stream()
                        .allMatch(each -> live.stream()
                                .anyMatch(old ->
                                        old.isSameContact(each) && old.path().equals(each.path())));
    }

    /** A P-CSCF adds {@code ob} only for a contact with a reg-id (RFC 5626 5.1), which {@code *} is not. */
    private static List<Uri> withoutOutbound(List<NameAddress> path) {
        return path.stream().map(entry -> entry.uri().withoutParam("ob")).toList();
    }

    List<Binding> applyTo(List<Binding> live) {
        return applyTo(live, Binding.Proof.UNKNOWN);
    }

    /** Removals come first, so that one cannot take away what the same request adds. */
    List<Binding> applyTo(List<Binding> live, Binding.Proof proof) {
        List<Binding> result = new ArrayList<>(live.size() + 1);
        List<Binding> dropped = new ArrayList<>(1);
        for (Binding old : live) {
            if (removesAll ? !old.isEmergency() : wanted.stream().anyMatch(each -> displaces(each, old, proof))) {
                requireNewerThan(old);
                dropped.add(old);
            } else {
                result.add(old);
            }
        }
        String id = "";
        for (Binding binding : wanted) {
            if (isKept(binding)) {
                id = id.isEmpty() ? idFor(binding, live, dropped) : id;
                long since = dropped.stream()
                        .filter(binding::isSameContact)
                        .mapToLong(Binding::since)
                        .min()
                        .orElse(binding.since());
                result.removeIf(other -> other.isReplacedBy(binding));
                result.add(binding.registeredSince(since).grantedAs(id, proof));
            }
        }
        if (result.size() > live.size()) {
            // Each kind has its own count, so that a full set bars no emergency call.
            int ordinary = Registration.ordinary(result).size();
            rules.requireRoomFor(Math.max(isEmergency() ? 0 : ordinary, result.size() - ordinary));
        }
        return result;
    }

    private static boolean displaces(Binding given, Binding old, Binding.Proof proof) {
        if (!isKept(given)) {
            // RFC 5626 6: without a reg-id the URI counts. Only a device that has restarted cannot know its old one.
            boolean knowsItsUri = given.flowId().isEmpty() && given.callId().equals(old.callId());
            return knowsItsUri ? old.isSameContact(given) : old.isReplacedBy(given);
        }
        // TS 24.229 5.4.1.2.2: a SIM is in one device at a time.
        boolean simHasMoved = proof.bySim()
                && old.proof().bySim()
                && given.instance().isEmpty()
                && given.isEmergency() == old.isEmergency();
        return simHasMoved || old.isReplacedBy(given);
    }

    /** A device keeps its id, and so its calls, over a refresh, a second flow or a change of address. */
    private static String idFor(Binding binding, List<Binding> live, List<Binding> dropped) {
        for (Binding old : live) {
            boolean isSameDevice = old.isReplacedBy(binding)
                    || old.isOfSameDevice(binding)
                    || (old.callId().equals(binding.callId()) && dropped.contains(old));
            if (isSameDevice
                    && old.isEmergency() == binding.isEmergency()
                    && !old.id().isEmpty()) {
                return old.id();
            }
        }
        return Tokens.hex(ID_BYTES);
    }

    private void requireNewerThan(Binding old) {
        if (old.callId().equals(request.callId())
                && old.cseq() >= request.cseq().number()) {
            throw new Refusal(
                    400,
                    "out-of-order",
                    "This REGISTER has CSeq " + request.cseq().number() + ", but the contact was set by " + old.cseq()
                            + ".");
        }
    }

    private Binding binding(NameAddress contact, String network, long now, long seconds) {
        if (!contact.uri().isSip()) {
            throw new SipSyntaxException("A contact must be a SIP URI, not "
                    + SipText.excerpt(contact.uri().toString()));
        }
        String agent = Objects.requireNonNullElse(request.header("User-Agent"), "");
        return new Binding(
                contact.withoutParam("expires").withoutParam("pub-gruu").withoutParam("temp-gruu"),
                request.addresses(HeaderNames.PATH).stream()
                        .map(NameAddress::toString)
                        .toList(),
                network,
                agent.substring(0, Math.min(agent.length(), LONGEST_USER_AGENT)).intern(),
                request.callId(),
                request.cseq().number(),
                now,
                now,
                now + seconds * 1000);
    }

    private static boolean isKept(Binding binding) {
        return binding.expiresAt() > binding.refreshedAt();
    }
}
