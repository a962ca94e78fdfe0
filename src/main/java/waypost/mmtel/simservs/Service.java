package waypost.mmtel.simservs;

/** The services that take effect, each an element of the document. */
public enum Service {
    IDENTITY_PRESENTATION("originating-identity-presentation"),
    IDENTITY_RESTRICTION("originating-identity-presentation-restriction"),
    WAITING("communication-waiting"),
    DIVERSION("communication-diversion"),
    INCOMING_BARRING("incoming-communication-barring"),
    OUTGOING_BARRING("outgoing-communication-barring");

    private final String element;

    Service(String element) {
        this.element = element;
    }

    public String element() {
        return element;
    }
}
