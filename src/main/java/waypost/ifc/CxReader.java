package waypost.ifc;

import static waypost.ifc.CxElements.allowOnly;
import static waypost.ifc.CxElements.extensions;
import static waypost.ifc.CxElements.flag;
import static waypost.ifc.CxElements.number;
import static waypost.ifc.CxElements.required;
import static waypost.ifc.CxElements.text;

import java.util.List;
import waypost.xml.XmlElement;
import waypost.xml.XmlException;
import waypost.xml.XmlParser;

/** Reads Cx user data (TS 29.228 E), or the part of it that people paste. */
public final class CxReader {
    private static final int MOST_CRITERIA = 200;
    private static final int DISTINCT_PSI = 1;
    private static final int WILDCARDED_PSI = 2;
    private static final int HIGHEST_IDENTITY_TYPE = 4;
    private static final String CRITERION = "InitialFilterCriteria";

    private CxReader() {}

    /**
     * Reads an IMSSubscription, a ServiceProfile, or one or more InitialFilterCriteria.
     *
     * @throws XmlException naming the fault and its line
     */
    public static UserData read(String xml) {
        return read(XmlParser.STANDARD.parse(withOneRoot(xml)));
    }

    public static UserData read(XmlElement root) {
        return switch (root.localName()) {
            case "IMSSubscription" -> subscription(root);
            case "ServiceProfile" -> new UserData("", List.of(profile(root)));
            case CRITERION -> read(root.newChild("ServiceProfile").add(root));
            default ->
                throw new XmlException(
                        root,
                        "expected <IMSSubscription>, <ServiceProfile> or <" + CRITERION + ">, not <" + root.localName()
                                + ">");
        };
    }

    /** Wraps bare criteria without adding a line, so that faults keep their line numbers. */
    private static String withOneRoot(String xml) {
        int start = xml.indexOf('<');
        while (xml.startsWith("<?", start) || xml.startsWith("<!--", start)) {
            int end = xml.indexOf(xml.startsWith("<?", start) ? "?>" : "-->", start);
            start = end < 0 ? -1 : xml.indexOf('<', end);
        }
        return xml.startsWith("<" + CRITERION, start)
                ? xml.substring(0, start) + "<ServiceProfile>" + xml.substring(start) + "</ServiceProfile>"
                : xml;
    }

    private static UserData subscription(XmlElement root) {
        allowOnly(root, "PrivateID", "ServiceProfile");
        List<XmlElement> profiles = root.children("ServiceProfile");
        if (profiles.isEmpty()) {
            throw new XmlException(root, "<IMSSubscription> has no <ServiceProfile>");
        }
        return new UserData(
                text(root, "PrivateID"),
                profiles.stream().map(CxReader::profile).toList());
    }

    private static ServiceProfile profile(XmlElement element) {
        allowOnly(element, "PublicIdentity", "CoreNetworkServicesAuthorization", CRITERION, "SharedIFCSetID");
        List<XmlElement> criteria = element.children(CRITERION);
        if (criteria.size() > MOST_CRITERIA) {
            throw new XmlException(
                    criteria.get(MOST_CRITERIA), "a profile may have " + MOST_CRITERIA + " criteria at most");
        }
        List<Integer> sharedSets = extensions(element, "SharedIFCSetID").stream()
                .map(id -> number(id, Integer.MAX_VALUE))
                .distinct()
                .toList();
        return new ServiceProfile(
                element.children("PublicIdentity").stream()
                        .map(CxReader::identity)
                        .toList(),
                new FilterCriteria(CriterionReader.criteria(criteria), sharedSets));
    }

    private static ServiceProfile.Identity identity(XmlElement element) {
        allowOnly(element, "BarringIndication", "Identity", "IdentityType", "DisplayName");
        XmlElement uri = required(element, "Identity");
        if (uri.text().isEmpty()) {
            throw new XmlException(uri, "<Identity> is empty");
        }
        int type = extensions(element, "IdentityType").stream()
                .map(given -> number(given, HIGHEST_IDENTITY_TYPE))
                .findFirst()
                .orElse(0);
        boolean isService = type == DISTINCT_PSI || type == WILDCARDED_PSI;
        return new ServiceProfile.Identity(
                uri.text(),
                flag(element, "BarringIndication"),
                isService,
                extensionText(element, isService ? "WildcardedPSI" : "WildcardedIMPU"),
                extensionText(element, "DisplayName"));
    }

    private static String extensionText(XmlElement parent, String name) {
        return extensions(parent, name).stream()
                .map(XmlElement::text)
                .findFirst()
                .orElse("");
    }
}
