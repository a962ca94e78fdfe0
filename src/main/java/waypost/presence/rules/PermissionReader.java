package waypost.presence.rules;

import static waypost.presence.rules.RuleReader.PRES_RULES;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import waypost.presence.pidf.Permission;
import waypost.presence.pidf.View;
import waypost.xcap.Schema;
import waypost.xml.XmlElement;
import waypost.xml.XmlException;

/** Reads a rule's transformations (RFC 5025 3.3). */
final class PermissionReader {
    private static final String PREFIX = "provide-";

    private PermissionReader() {}

    static Set<Permission> read(XmlElement transformations) {
        Set<Permission> permissions = new HashSet<>();
        for (XmlElement element : transformations.children()) {
            if (element.namespace().equals(PRES_RULES)) {
                permissions.addAll(permissions(element));
            } else if (element.namespace().isEmpty() || element.namespace().equals(RuleReader.POLICY)) {
                throw new XmlException(element, "<" + element.localName() + "> belongs in the namespace " + PRES_RULES);
            }
        }
        return permissions;
    }

    private static List<Permission> permissions(XmlElement element) {
        return switch (element.localName()) {
            case "provide-services" ->
                components(
                        element,
                        "tuple",
                        "all-services",
                        "class",
                        "occurrence-id",
                        "service-uri",
                        "service-uri-scheme");
            case "provide-persons" -> components(element, "person", "all-persons", "class", "occurrence-id");
            case "provide-devices" ->
                components(element, "device", "all-devices", "class", "occurrence-id", "deviceID");
            case "provide-all-attributes" -> List.of(new Permission.AllAttributes());
            case "provide-user-input" -> userInput(element);
            case "provide-unknown-attribute" ->
                ifTrue(
                        element,
                        new Permission.UnknownAttribute(
                                Schema.required(element, "ns"), Schema.required(element, "name")));
            default -> ifTrue(element, attribute(element));
        };
    }

    private static List<Permission> components(XmlElement element, String component, String... selectors) {
        return Schema.ownChildren(element, selectors).stream()
                .<Permission>map(selector -> selector.localName().startsWith("all-")
                        ? new Permission.AllOf(component)
                        : new Permission.Selected(component, selector.localName(), selector.text()))
                .toList();
    }

    private static List<Permission> userInput(XmlElement element) {
        return switch (element.text()) {
            case "false" -> List.of();
            case "bare", "thresholds", "full" -> List.of(new Permission.UserInput(element.text()));
            default -> throw new XmlException(element, "provide-user-input must be false, bare, thresholds or full");
        };
    }

    private static Permission attribute(XmlElement element) {
        String name =
                element.localName().startsWith(PREFIX) ? element.localName().substring(PREFIX.length()) : "";
        if (!View.RPID_ATTRIBUTES.contains(name) && !"note".equals(name) && !"deviceID".equals(name)) {
            throw new XmlException(element, "<" + element.localName() + "> is not a transformation");
        }
        return new Permission.Attribute(name);
    }

    private static List<Permission> ifTrue(XmlElement element, Permission permission) {
        return switch (element.text()) {
            case "true", "1" -> List.of(permission);
            case "false", "0" -> List.of();
            default -> throw new XmlException(element, element.localName() + " must be true or false");
        };
    }
}
