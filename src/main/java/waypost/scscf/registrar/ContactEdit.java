package waypost.scscf.registrar;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import waypost.net.Refusal;
import waypost.scscf.binding.Binding;
import waypost.sip.HeaderNames;
import waypost.sip.NameAddress;
import waypost.sip.SipRequest;
import waypost.sip.SipSyntaxException;
import waypost.sip.SipText;

/** What one REGISTER asks to have done to its user's contacts (RFC 3261 10.3). */
final class ContactEdit {
    private static final int LONGEST_USER_AGENT = 200;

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
        if (wanted.stream()
                        .filter(each -> isKept(each) && !each.flowId().isEmpty())
                        .count()
                > 1) {
            throw new SipSyntaxException("One REGISTER may add only one contact with a reg-id");
        }
    }

    boolean isQuery() {
        return !removesAll && wanted.isEmpty();
    }

    boolean onlyRemoves() {
        return !isQuery() && wanted.stream().noneMatch(ContactEdit::isKept);
    }

    boolean usesOutbound() {
        return wanted.stream().anyMatch(each -> !each.flowId().isEmpty())
                && request.lists(HeaderNames.SUPPORTED, "outbound");
    }

    /** Whether it names only contacts that are already bound along the same Path. */
    boolean staysWithin(List<Binding> live) {
        return !wanted.isEmpty()
                && wanted.stream()
                        .allMatch(each -> live.stream()
                                .anyMatch(old ->
                                        old.isSameContact(each) && old.path().equals(each.path())));
    }

    List<Binding> applyTo(List<Binding> live) {
        for (Binding old : live) {
            if (removesAll || wanted.stream().anyMatch(old::isReplacedBy)) {
                requireNewerThan(old);
            }
        }
        List<Binding> result = new ArrayList<>(removesAll ? List.of() : live);
        for (Binding binding : wanted) {
            long since = result.stream()
                    .filter(binding::isSameContact)
                    .mapToLong(Binding::since)
                    .min()
                    .orElse(binding.since());
            result.removeIf(old -> old.isReplacedBy(binding));
            if (isKept(binding)) {
                result.add(binding.registeredSince(since));
            }
        }
        if (result.size() > live.size()) {
            rules.requireRoomFor(result.size());
        }
        return result;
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
