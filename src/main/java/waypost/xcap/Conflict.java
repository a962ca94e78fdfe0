package waypost.xcap;

import waypost.xml.XmlElement;
import waypost.xml.XmlException;
import waypost.xml.XmlWriter;

/** A change that cannot be made. It is answered with 409 and a report of the cause (RFC 4825 11). */
public final class Conflict extends IllegalArgumentException {
    static final String MEDIA_TYPE = "application/xcap-error+xml";

    private static final long serialVersionUID = 1L;

    private final String condition;
    private final String field;

    Conflict(String condition, String phrase) {
        this(condition, phrase, "");
    }

    private Conflict(String condition, String phrase, String field) {
        super(phrase);
        this.condition = condition;
        this.field = field;
    }

    /** The document is valid, but breaks a rule or a limit of its usage. */
    public static Conflict constraint(String phrase) {
        return new Conflict("constraint-failure", phrase);
    }

    static Conflict notUnique(String field, String phrase) {
        return new Conflict("uniqueness-failure", phrase, field);
    }

    /** @param malformed the condition for what is not well-formed, which depends on what was sent */
    static Conflict of(XmlException fault, String malformed) {
        String condition = switch (fault.kind()) {
            case TOO_LARGE -> "constraint-failure";
            case NOT_WELL_FORMED -> malformed;
            case INVALID -> "schema-validation-error";
        };
        return new Conflict(condition, String.valueOf(fault.getMessage()));
    }

    String report() {
        XmlElement root = XmlElement.of("urn:ietf:params:xml:ns:xcap-error", "xcap-error");
        XmlElement cause = root.newChild(condition).with("phrase", getMessage());
        return XmlWriter.indented(root.add(
                field.isEmpty() ? cause : cause.add(root.newChild("exists").with("field", field))));
    }
}
