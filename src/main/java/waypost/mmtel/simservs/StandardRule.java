package waypost.mmtel.simservs;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The rules that handsets' menus, service codes and the console switch. Their ids are those that Android looks for. */
public enum StandardRule {
    ALWAYS(Service.DIVERSION, null, "call-diversion-unconditional", "Forwarding of all calls"),
    BUSY(Service.DIVERSION, Fact.BUSY, "call-diversion-busy", "Forwarding when busy"),
    NO_ANSWER(Service.DIVERSION, Fact.NO_ANSWER, "call-diversion-no-reply", "Forwarding on no answer"),
    NOT_REACHABLE(
            Service.DIVERSION, Fact.NOT_REACHABLE, "call-diversion-not-reachable", "Forwarding when not reachable"),
    NOT_REGISTERED(
            Service.DIVERSION, Fact.NOT_REGISTERED, "call-diversion-not-logged-in", "Forwarding when not registered"),
    INCOMING(Service.INCOMING_BARRING, null, "call-barring-all-incoming", "Barring of all incoming calls"),
    INCOMING_ROAMING(
            Service.INCOMING_BARRING,
            Fact.ROAMING,
            "call-barring-incoming-in-roaming",
            "Barring of incoming calls while roaming"),
    ANONYMOUS(
            Service.INCOMING_BARRING, Fact.ANONYMOUS, "call-barring-anonymous-incoming", "Barring of anonymous calls"),
    OUTGOING(Service.OUTGOING_BARRING, null, "call-barring-all-outgoing", "Barring of all outgoing calls"),
    OUTGOING_ROAMING(
            Service.OUTGOING_BARRING,
            Fact.ROAMING,
            "call-barring-outgoing-in-roaming",
            "Barring of outgoing calls while roaming"),
    INTERNATIONAL(
            Service.OUTGOING_BARRING,
            Fact.INTERNATIONAL,
            "call-barring-outgoing-international",
            "Barring of international calls"),
    INTERNATIONAL_EXCEPT_HOME(
            Service.OUTGOING_BARRING,
            Fact.INTERNATIONAL_EXCEPT_HOME,
            "call-barring-outgoing-internationalExHC",
            "Barring of international calls except to the home country");

    private final Service service;
    private final @Nullable Fact fact;
    private final String id;
    private final String title;

    StandardRule(Service service, @Nullable Fact fact, String id, String title) {
        this.service = service;
        this.fact = fact;
        this.id = id;
        this.title = title;
    }

    public static List<StandardRule> of(Service... services) {
        return Stream.of(values())
                .filter(rule -> List.of(services).contains(rule.service))
                .toList();
    }

    public Service service() {
        return service;
    }

    public String title() {
        return title;
    }

    public boolean forwards() {
        return service == Service.DIVERSION;
    }

    String id() {
        return id;
    }

    Set<Fact> facts() {
        return fact == null ? Set.of() : Set.of(fact);
    }

    boolean isMetBy(Rule rule) {
        return rule.isPlain()
                && rule.facts().equals(facts())
                && (forwards() ? rule.forwardTo() != null : !rule.allows());
    }
}
