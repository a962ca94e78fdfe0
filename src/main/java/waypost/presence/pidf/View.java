package waypost.presence.pidf;

import static waypost.presence.pidf.Pidf.DATA_MODEL;
import static waypost.presence.pidf.Pidf.NAMESPACE;
import static waypost.presence.pidf.Pidf.RPID;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import waypost.xml.XmlElement;

/** The part of a document that some permissions show (RFC 5025 3.3). Watchers with equal views share one document. */
public record View(Set<Permission> permissions) {
    public static final View FULL = new View(Set.of(
            new Permission.AllOf("tuple"),
            new Permission.AllOf("person"),
            new Permission.AllOf("device"),
            new Permission.AllAttributes()));

    /** The RPID elements that each have a permission of the form {@code provide-NAME}. */
    public static final Set<String> RPID_ATTRIBUTES = Set.of(
            "activities",
            "class",
            "mood",
            "place-is",
            "place-type",
            "privacy",
            "relationship",
            "sphere",
            "status-icon",
            "time-offset");

    public View {
        permissions = Set.copyOf(permissions);
    }

    public XmlElement of(XmlElement presence) {
        if (permissions.containsAll(FULL.permissions)) {
            return presence;
        }
        List<XmlElement> shown = new ArrayList<>();
        for (XmlElement part : presence.children()) {
            if (!part.is(NAMESPACE, "tuple") && !part.is(DATA_MODEL, "person") && !part.is(DATA_MODEL, "device")) {
                attribute(part).ifPresent(shown::add);
            } else if (showsComponent(part)) {
                shown.add(withShownAttributes(part));
            }
        }
        return Pidf.presence(shown);
    }

    private boolean showsComponent(XmlElement component) {
        String contact = textOf(component.child(NAMESPACE, "contact"));
        return permissions.contains(new Permission.AllOf(component.localName()))
                || selects(component, "occurrence-id", String.valueOf(component.attribute("id")))
                || selects(component, "class", textOf(component.child(RPID, "class")))
                || selects(component, "deviceID", textOf(component.child(DATA_MODEL, "deviceID")))
                || selects(component, "service-uri", contact)
                || selects(component, "service-uri-scheme", contact.substring(0, Math.max(contact.indexOf(':'), 0)));
    }

    private boolean selects(XmlElement component, String property, String value) {
        return !value.isEmpty()
                && permissions.contains(new Permission.Selected(component.localName(), property, value));
    }

    private XmlElement withShownAttributes(XmlElement parent) {
        List<XmlElement> shown = new ArrayList<>();
        for (XmlElement child : parent.children()) {
            if (child.is(NAMESPACE, "status")) {
                shown.add(withShownAttributes(child));
            } else if (isAlwaysShown(parent, child)) {
                shown.add(child);
            } else {
                attribute(child).ifPresent(shown::add);
            }
        }
        return parent.withNodes(shown);
    }

    /** RFC 5025 3.3.2: what a component cannot do without. */
    private static boolean isAlwaysShown(XmlElement parent, XmlElement child) {
        boolean isOwn = child.namespace().equals(parent.namespace());
        return (isOwn && !"note".equals(child.localName())) || child.is(RPID, "service-class");
    }

    private Optional<XmlElement> attribute(XmlElement element) {
        if (permissions.contains(new Permission.AllAttributes())) {
            return Optional.of(element);
        }
        if (element.is(RPID, "user-input")) {
            return userInput(element);
        }
        boolean hasOwnPermission = element.is(NAMESPACE, "note")
                || element.is(DATA_MODEL, "note")
                || element.is(DATA_MODEL, "deviceID")
                || (element.namespace().equals(RPID) && RPID_ATTRIBUTES.contains(element.localName()));
        Permission needed = hasOwnPermission
                ? new Permission.Attribute(element.localName())
                : new Permission.UnknownAttribute(element.namespace(), element.localName());
        return permissions.contains(needed) ? Optional.of(element) : Optional.empty();
    }

    private Optional<XmlElement> userInput(XmlElement element) {
        XmlElement bare = element.withAttributes(List.of());
        if (permissions.contains(new Permission.UserInput("full"))) {
            return Optional.of(element);
        }
        if (permissions.contains(new Permission.UserInput("thresholds"))) {
            return Optional.of(bare.with("idle-threshold", element.attribute("idle-threshold")));
        }
        return permissions.contains(new Permission.UserInput("bare")) ? Optional.of(bare) : Optional.empty();
    }

    private static String textOf(@Nullable XmlElement element) {
        return element == null ? "" : element.text();
    }
}
