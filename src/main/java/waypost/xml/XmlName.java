package waypost.xml;

/**
 * The name of an element or attribute.
 *
 * @param namespace empty for none
 * @param prefix how the name is written, or empty; it has no meaning
 */
public record XmlName(String namespace, String prefix, String local) {
    public static final String XML_NAMESPACE = "http://www.w3.org/XML/1998/namespace";

    /** Reads {@code local} or {@code prefix:local}. */
    public static XmlName of(String namespace, String qualified) {
        int colon = qualified.indexOf(':');
        return new XmlName(namespace, colon < 0 ? "" : qualified.substring(0, colon), qualified.substring(colon + 1));
    }

    public boolean is(String wantedNamespace, String wantedLocal) {
        return local.equals(wantedLocal) && namespace.equals(wantedNamespace);
    }

    @Override
    public String toString() {
        return prefix.isEmpty() ? local : prefix + ":" + local;
    }
}
