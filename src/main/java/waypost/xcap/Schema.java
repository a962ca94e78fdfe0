package waypost.xcap;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import waypost.xml.XmlElement;
import waypost.xml.XmlException;

/** The checks that usages make of a document's structure. Each fault names its line. */
public final class Schema {
    private Schema() {}

    public static void requireRoot(XmlElement root, String namespace, String name) {
        if (!root.is(namespace, name)) {
            throw new XmlException(root, "expected <" + name + "> in the namespace " + namespace);
        }
    }

    public static String required(XmlElement element, String attribute) {
        String value = element.attribute(attribute);
        if (value == null || value.isBlank()) {
            throw new XmlException(element, "<" + element.localName() + "> needs the attribute " + attribute);
        }
        return value;
    }

    /** The children in the parent's namespace, which must have these names. Other namespaces are extensions. */
    public static List<XmlElement> ownChildren(XmlElement parent, String... allowed) {
        return named(
                parent,
                parent.children().stream()
                        .filter(child ->
                                child.namespace().isEmpty() || child.namespace().equals(parent.namespace()))
                        .toList(),
                allowed);
    }

    /** The children of an element that takes no extensions. */
    public static List<XmlElement> onlyChildren(XmlElement parent, String... allowed) {
        return named(parent, parent.children(), allowed);
    }

    private static List<XmlElement> named(XmlElement parent, List<XmlElement> children, String... allowed) {
        for (XmlElement child : children) {
            if (!child.namespace().equals(parent.namespace())) {
                throw new XmlException(
                        child, "<" + child.localName() + "> is not in the namespace " + parent.namespace());
            }
            if (!List.of(allowed).contains(child.localName())) {
                throw unexpected(child, allowed);
            }
        }
        return children;
    }

    public static XmlException unexpected(XmlElement element, String... allowed) {
        return new XmlException(
                element, "<" + element.localName() + "> is not allowed here; expected " + String.join(", ", allowed));
    }

    /** No two of these siblings may have the same value of an attribute. */
    public static void requireUnique(List<XmlElement> siblings, String attribute) {
        Set<String> seen = new HashSet<>();
        for (XmlElement sibling : siblings) {
            String value = sibling.attribute(attribute);
            if (value != null && !seen.add(value)) {
                throw Conflict.notUnique(
                        sibling.localName() + "/@" + attribute,
                        "line " + sibling.line() + ": another <" + sibling.localName() + "> already has the "
                                + attribute + " " + value);
            }
        }
    }
}
