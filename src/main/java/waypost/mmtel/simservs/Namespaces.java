package waypost.mmtel.simservs;

/** The namespaces of a simservs document. */
public final class Namespaces {
    public static final String SIMSERVS = "http://uri.etsi.org/ngn/params/xml/simservs/xcap";
    public static final String POLICY = "urn:ietf:params:xml:ns:common-policy";
    public static final String OMA_POLICY = "urn:oma:xml:xdm:common-policy";

    private Namespaces() {}
}
