package waypost.mmtel.call;

import java.time.Clock;
import java.util.Collections;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import waypost.mmtel.simservs.Circumstances;
import waypost.mmtel.simservs.Fact;
import waypost.mmtel.simservs.Rule;
import waypost.mmtel.simservs.Service;
import waypost.mmtel.simservs.Simservs;
import waypost.mmtel.users.ServedUser;
import waypost.mmtel.users.Users;
import waypost.net.Cause;
import waypost.net.Refusal;
import waypost.proxy.Hop;
import waypost.sip.HeaderNames;
import waypost.sip.Privacy;
import waypost.sip.SipRequest;
import waypost.sip.Uri;

/** Communication barring and anonymous communication rejection (TS 24.611). */
public record Barring(Users users, Emergency emergency, Countries countries, Clock clock) {
    private static final Pattern MEDIA_LINE = Pattern.compile("^m=(\\w{1,20}) ", Pattern.MULTILINE);

    /** What the rules of a called user see. */
    Circumstances incoming(SipRequest invite, ServedUser user) {
        Set<Fact> facts = factsOf(invite, user);
        if (isAnonymous(invite)) {
            facts.add(Fact.ANONYMOUS);
        }
        return new Circumstances(facts, users.assertedIn(invite), mediaOf(invite), clock.instant());
    }

    /** @throws Refusal 603, or 433 for a caller who is turned away for being anonymous */
    void checkIncoming(Hop hop, ServedUser user, Simservs services, Circumstances call) {
        Rule rule = barringRule(hop, hop.request(), services.barringIn(Service.INCOMING_BARRING, call));
        if (rule != null && rule.facts().contains(Fact.ANONYMOUS)) {
            throw refusal(
                    433,
                    "anonymous-call-barred",
                    user,
                    "takes no calls from callers who withhold their identity",
                    rule);
        }
        if (rule != null) {
            throw refusal(603, "incoming-call-barred", user, "has incoming calls barred" + whileRoaming(rule), rule);
        }
    }

    /** The refusal of a call that the user makes or forwards, if it is barred. */
    Optional<Refusal> ofOutgoing(Hop hop, SipRequest invite, ServedUser user, Simservs services) {
        if (services.outgoingBarring().isEmpty()) {
            return Optional.empty();
        }
        Set<Fact> facts = factsOf(invite, user);
        facts.addAll(countries.factsOf(invite.uri(), user));
        Circumstances call =
                new Circumstances(facts, users.spellingsOf(invite.uri()), mediaOf(invite), clock.instant());
        return Optional.ofNullable(barringRule(hop, invite, services.barringIn(Service.OUTGOING_BARRING, call)))
                .map(rule -> {
                    boolean isByCountry = !Collections.disjoint(
                            rule.facts(), Set.of(Fact.INTERNATIONAL, Fact.INTERNATIONAL_EXCEPT_HOME));
                    String what = "has " + (isByCountry ? "international" : "outgoing") + " calls barred"
                            + whileRoaming(rule) + ", so no call goes to "
                            + call.otherParty().get(0);
                    return refusal(603, "outgoing-call-barred", user, what, rule);
                });
    }

    private @Nullable Rule barringRule(Hop hop, SipRequest invite, Optional<Rule> deciding) {
        Rule rule = deciding.orElse(null);
        if (rule != null && rule.allows()) {
            hop.note("The barring rule " + rule.id() + " allows this call.");
            return null;
        }
        if (rule != null && emergency.isFor(invite)) {
            hop.note("This is an emergency call, so the barring rule " + rule.id() + " does not apply.");
            return null;
        }
        return rule;
    }

    private static Set<Fact> factsOf(SipRequest invite, ServedUser user) {
        Set<Fact> facts = EnumSet.noneOf(Fact.class);
        if (user.isRoaming()) {
            facts.add(Fact.ROAMING);
        }
        if (!user.isRegistered()) {
            facts.add(Fact.NOT_REGISTERED);
        }
        if (HistoryInfo.of(invite).diversions() > 0) {
            facts.add(Fact.DIVERTED);
        }
        return facts;
    }

    /** RFC 5079 3. An anonymous From counts only where no identity is asserted, as from an untrusted network. */
    private static boolean isAnonymous(SipRequest invite) {
        Uri from = invite.from().uri();
        return Privacy.withholdsIdentity(invite)
                || (!invite.has(HeaderNames.P_ASSERTED_IDENTITY)
                        && ("anonymous.invalid".equalsIgnoreCase(from.host())
                                || "anonymous".equalsIgnoreCase(from.user())));
    }

    /** A call with no offer is taken for a voice call. */
    private static Set<String> mediaOf(SipRequest invite) {
        Set<String> media = MEDIA_LINE
                .matcher(invite.bodyText())
                .results()
                .map(line -> line.group(1))
                .collect(Collectors.toSet());
        return media.isEmpty() ? Set.of("audio") : media;
    }

    private static String whileRoaming(Rule rule) {
        return rule.facts().contains(Fact.ROAMING) ? " while roaming" : "";
    }

    private static Refusal refusal(int status, String code, ServedUser user, String predicate, Rule rule) {
        return new Refusal(
                status,
                Cause.of(code, user.id() + " " + predicate + " (rule " + rule.id() + ").")
                        .fixAt(Cause.Place.SUBSCRIBER, user.id().text()));
    }
}
