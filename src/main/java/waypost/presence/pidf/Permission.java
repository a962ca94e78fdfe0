package waypost.presence.pidf;

/** One thing that a watcher may see (RFC 5025 3.3). */
public sealed interface Permission {

    /** Every {@code tuple}, {@code person} or {@code device}. */
    record AllOf(String component) implements Permission {}

    /** The components with this {@code class}, {@code occurrence-id}, {@code service-uri}, scheme or {@code deviceID}. */
    record Selected(String component, String property, String value) implements Permission {}

    /** An attribute that RFC 5025 has a permission for, by its local name. */
    record Attribute(String name) implements Permission {}

    /** An extension. */
    record UnknownAttribute(String namespace, String name) implements Permission {}

    /** How much of {@code user-input} shows: {@code bare}, {@code thresholds} or {@code full}. */
    record UserInput(String level) implements Permission {}

    /** Every attribute of the components that may be seen. */
    record AllAttributes() implements Permission {}
}
