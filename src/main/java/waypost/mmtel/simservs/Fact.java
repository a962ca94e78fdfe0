package waypost.mmtel.simservs;

import java.util.Optional;
import java.util.stream.Stream;

/** A condition that simply holds for a call or does not (TS 24.604 4.9.1.3, TS 24.611 4.9.3). */
public enum Fact {
    BUSY("busy"),
    NO_ANSWER("no-answer"),
    NOT_REACHABLE("not-reachable"),
    NOT_REGISTERED("not-registered"),
    ANONYMOUS("anonymous"),
    ROAMING("roaming"),
    INTERNATIONAL("international"),
    INTERNATIONAL_EXCEPT_HOME("international-exHC"),
    DIVERTED("communication-diverted");

    private final String element;

    Fact(String element) {
        this.element = element;
    }

    static Optional<Fact> named(String element) {
        return Stream.of(values()).filter(fact -> fact.element.equals(element)).findFirst();
    }

    String element() {
        return element;
    }
}
