package waypost.ifc;

import waypost.sip.Params;

/**
 * One initial filter criterion.
 *
 * @param priority the lowest number is evaluated first
 */
public record Criterion(int priority, TriggerPoint triggerPoint, ApplicationServer server, Part part) {
    /** The part of a profile that a criterion belongs to. */
    public enum Part {
        COMMON,
        REGISTERED,
        UNREGISTERED
    }

    public boolean matches(Situation situation) {
        return appliesTo(situation) && triggerPoint.holds(situation);
    }

    /** One sentence on whether it matches, trigger by trigger. */
    public String explain(Situation situation) {
        String verdict = "Criterion " + priority + " (" + server.uri().withParams(Params.NONE) + ") "
                + (matches(situation) ? "matches: " : "does not match: ");
        if (!appliesTo(situation)) {
            return verdict + "it is only for " + (situation.registered() ? "unregistered" : "registered") + " users.";
        }
        return verdict + triggerPoint.explain(situation) + ".";
    }

    private boolean appliesTo(Situation situation) {
        return part == Part.COMMON || (part == Part.REGISTERED) == situation.registered();
    }
}
