package waypost.scscf.delivery;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import waypost.events.EventHeader;
import waypost.scscf.binding.Binding;
import waypost.sip.Methods;
import waypost.sip.Params;
import waypost.sip.SipRequest;
import waypost.sip.SipSyntaxException;

/** Which of a user's contacts a request wants, and how much (RFC 3841 7.2). */
final class CallerPreferences {
    private static final int MOST_RULES = 20;
    private static final int MOST_FEATURE_VALUES = 100;
    private static final String SMS_OVER_IP = "+g.3gpp.smsip";

    private record Rule(Features features, boolean isRequired, boolean isExplicit) {}

    /** A contact that the caller accepts, with a score from 0 to 1. */
    record Scored(Binding binding, double score) {}

    private CallerPreferences() {}

    /** The contacts that are left. None are only when the caller's stated preferences exclude them all. */
    static List<Scored> apply(SipRequest request, List<Binding> bindings) {
        List<Rule> accepts = rules(request, "Accept-Contact");
        List<Rule> rejects = rules(request, "Reject-Contact");
        if (!accepts.isEmpty() || !rejects.isEmpty()) {
            return scored(bindings, accepts, rejects);
        }
        List<Scored> able = bindings.size() == 1 ? List.of() : scored(bindings, List.of(implied(request)), List.of());
        // The method is only a filter: to rank by it would ring phones that list their methods before the others.
        return (able.isEmpty() ? bindings.stream() : able.stream().map(Scored::binding))
                .map(binding -> new Scored(binding, 1))
                .toList();
    }

    private static List<Scored> scored(List<Binding> bindings, List<Rule> accepts, List<Rule> rejects) {
        List<Scored> kept = new ArrayList<>(bindings.size());
        boolean keepsUntagged = !isForHandset(bindings, accepts);
        for (Binding binding : bindings) {
            Features contact = Features.of(binding.contact().params());
            if (contact.values().isEmpty() && keepsUntagged) {
                kept.add(new Scored(binding, 1));
            } else if (rejects.stream()
                    .noneMatch(rule -> rule.features().statedBy(contact) == 1
                            && rule.features().allow(contact))) {
                score(contact, accepts).ifPresent(score -> kept.add(new Scored(binding, score)));
            }
        }
        return kept;
    }

    /**
     * RFC 3841 7.2.3 keeps a contact with no feature tags whatever is asked. We depart from it for an SMS, or a user's
     * softphone would take it from their handset.
     */
    private static boolean isForHandset(List<Binding> bindings, List<Rule> accepts) {
        return accepts.stream()
                        .anyMatch(rule -> rule.isRequired()
                                && rule.isExplicit()
                                && rule.features().values().containsKey(SMS_OVER_IP))
                && bindings.stream()
                        .anyMatch(binding -> binding.contact().params().has(SMS_OVER_IP));
    }

    private static Optional<Double> score(Features contact, List<Rule> accepts) {
        double sum = 0;
        int matching = 0;
        for (Rule rule : accepts) {
            boolean allows = rule.features().allow(contact);
            double stated = rule.features().statedBy(contact);
            boolean isVague = rule.isExplicit() && stated < 1;
            if (rule.isRequired() && (!allows || isVague)) {
                return Optional.empty();
            }
            if (allows) {
                sum += isVague ? 0 : stated;
                matching++;
            }
        }
        return Optional.of(accepts.isEmpty() ? 1 : sum / Math.max(matching, 1));
    }

    private static Rule implied(SipRequest request) {
        Map<String, List<String>> wanted = request.is(Methods.SUBSCRIBE)
                ? Map.of(
                        "methods",
                        List.of(request.method()),
                        "events",
                        List.of(EventHeader.of(request).name()))
                : Map.of("methods", List.of(request.method()));
        return new Rule(new Features(wanted), true, false);
    }

    private static List<Rule> rules(SipRequest request, String header) {
        List<String> values = request.values(header);
        if (values.size() > MOST_RULES) {
            throw new SipSyntaxException(header + " has more than " + MOST_RULES + " values");
        }
        List<Rule> rules = new ArrayList<>(values.size());
        for (String value : values) {
            Params params = Params.parse(value);
            Features features = Features.of(params);
            if (!features.values().isEmpty()) {
                rules.add(new Rule(features, params.has("require"), params.has("explicit")));
            }
        }
        if (rules.stream().mapToInt(rule -> rule.features().valueCount()).sum() > MOST_FEATURE_VALUES) {
            throw new SipSyntaxException(header + " names more than " + MOST_FEATURE_VALUES + " feature values");
        }
        return rules;
    }
}
