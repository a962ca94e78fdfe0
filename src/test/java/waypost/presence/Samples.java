package waypost.presence;

import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Documents for tests. */
public final class Samples {
    public static final String EVERYTHING = "<pr:provide-services><pr:all-services/></pr:provide-services>"
            + "<pr:provide-persons><pr:all-persons/></pr:provide-persons>"
            + "<pr:provide-devices><pr:all-devices/></pr:provide-devices><pr:provide-all-attributes/>";

    private Samples() {}

    static String pidf(String basic, String note) {
        return """
                <presence xmlns="urn:ietf:params:xml:ns:pidf" xmlns:d="urn:ietf:params:xml:ns:pidf:data-model"
                    xmlns:r="urn:ietf:params:xml:ns:pidf:rpid" entity="sip:anyone@ims.test">
                  <d:person id="p"><r:activities><r:busy/></r:activities></d:person>
                  <tuple id="t"><status><basic>%s</basic><x:mine xmlns:x="urn:x"/></status><note>%s</note></tuple>
                </presence>""".formatted(basic, note);
    }

    public static String ruleset(String... rules) {
        return "<ruleset xmlns='urn:ietf:params:xml:ns:common-policy' xmlns:pr='urn:ietf:params:xml:ns:pres-rules'>\n"
                + String.join("\n", rules) + "</ruleset>";
    }

    public static String rule(String id, String conditions, String handling, String transformations) {
        return ("<rule id='%s'><conditions>%s</conditions><actions><pr:sub-handling>%s</pr:sub-handling></actions>"
                        + "<transformations>%s</transformations></rule>")
                .formatted(id, conditions, handling, transformations);
    }

    static String resourceLists(String... uris) {
        return Stream.of(uris)
                .map(uri -> "<entry uri='" + uri + "'><display-name>A &amp; B</display-name></entry>")
                .collect(Collectors.joining(
                        "",
                        "<resource-lists xmlns='urn:ietf:params:xml:ns:resource-lists'><list name='friends'>",
                        "</list></resource-lists>"));
    }
}
