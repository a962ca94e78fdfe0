package waypost.xml;

/** A document that cannot be used. The message names the cause, and the line where there is one. */
public final class XmlException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    /** What kind of fault it is. */
    public enum Kind {
        TOO_LARGE,
        NOT_WELL_FORMED,
        /** Well-formed, but not what its reader needs. */
        INVALID
    }

    private final Kind kind;
    private final int line;
    private final String problem;

    /** A fault in what an element says. */
    public XmlException(XmlElement at, String problem) {
        this(Kind.INVALID, at.line(), problem);
    }

    public XmlException(Kind kind, int line, String problem) {
        super(line > 0 ? "line " + line + ": " + problem : problem);
        this.kind = kind;
        this.line = Math.max(line, 0);
        this.problem = problem;
    }

    public Kind kind() {
        return kind;
    }

    /** Counted from 1, or 0 if the fault has no place. */
    public int line() {
        return line;
    }

    /** The message without its line. */
    public String problem() {
        return problem;
    }
}
