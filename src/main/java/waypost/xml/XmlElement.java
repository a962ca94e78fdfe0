package waypost.xml;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * An immutable element. Every edit returns a new one.
 *
 * @param declarations the namespaces that this element binds, by prefix; the writer adds any that are missing
 * @param line where its start tag ends in the text that it was read from, or 0
 */
public record XmlElement(
        XmlName name, Map<String, String> declarations, List<XmlAttribute> attributes, List<XmlNode> nodes, int line)
        implements XmlNode {

    /** An empty element. The name may have a prefix; the namespace is empty for none. */
    public static XmlElement of(String namespace, String name) {
        return new XmlElement(XmlName.of(namespace, name), Map.of(), List.of(), List.of(), 0);
    }

    public String namespace() {
        return name.namespace();
    }

    public String localName() {
        return name.local();
    }

    public boolean is(String namespace, String localName) {
        return name.is(namespace, localName);
    }

    /** The value of an attribute that has no namespace. */
    public @Nullable String attribute(String localName) {
        return attribute("", localName);
    }

    public @Nullable String attribute(String namespace, String localName) {
        for (XmlAttribute attribute : attributes) {
            if (attribute.name().is(namespace, localName)) {
                return attribute.value();
            }
        }
        return null;
    }

    /** The child elements. */
    public List<XmlElement> children() {
        return matching(child -> true);
    }

    /** The children of this name, in any namespace. */
    public List<XmlElement> children(String localName) {
        return matching(child -> child.localName().equals(localName));
    }

    public List<XmlElement> children(String namespace, String localName) {
        return matching(child -> child.is(namespace, localName));
    }

    /** The first child of this name, in any namespace. */
    public @Nullable XmlElement child(String localName) {
        List<XmlElement> found = children(localName);
        return found.isEmpty() ? null : found.get(0);
    }

    public @Nullable XmlElement child(String namespace, String localName) {
        List<XmlElement> found = children(namespace, localName);
        return found.isEmpty() ? null : found.get(0);
    }

    /** The element's own text, without white space around it. */
    public String text() {
        StringBuilder text = new StringBuilder();
        for (XmlNode node : nodes) {
            if (node instanceof Text part) {
                text.append(part.value());
            }
        }
        return text.toString().trim();
    }

    /** Sets an attribute that has no namespace, or removes it if the value is null. */
    public XmlElement with(String attribute, @Nullable String value) {
        return with(new XmlName("", "", attribute), value);
    }

    public XmlElement with(XmlName attribute, @Nullable String value) {
        List<XmlAttribute> edited = new ArrayList<>(attributes);
        int place = 0;
        while (place < edited.size() && !edited.get(place).name().is(attribute.namespace(), attribute.local())) {
            place++;
        }
        if (place < edited.size()) {
            edited.remove(place);
        }
        if (value != null) {
            edited.add(place, new XmlAttribute(attribute, value));
        }
        return withAttributes(edited);
    }

    public XmlElement withAttributes(List<XmlAttribute> replacement) {
        return new XmlElement(name, declarations, List.copyOf(replacement), nodes, line);
    }

    /** Binds a prefix here, so that descendants need not each bind it. */
    public XmlElement declare(String prefix, String namespace) {
        Map<String, String> edited = new TreeMap<>(declarations);
        edited.put(prefix, namespace);
        return new XmlElement(name, Collections.unmodifiableMap(edited), attributes, nodes, line);
    }

    /** Replaces the content with a text. */
    public XmlElement withText(String text) {
        return withNodes(List.of(new Text(text)));
    }

    public XmlElement withNodes(List<? extends XmlNode> content) {
        return new XmlElement(name, declarations, attributes, List.copyOf(content), line);
    }

    public XmlElement add(XmlNode node) {
        return addAll(List.of(node));
    }

    /** Adds a child that holds a text, in this element's namespace. */
    public XmlElement add(String localName, String text) {
        return add(newChild(localName).withText(text));
    }

    public XmlElement addAll(List<? extends XmlNode> more) {
        List<XmlNode> all = new ArrayList<>(nodes);
        all.addAll(more);
        return withNodes(all);
    }

    /** An empty element in this one's namespace, not yet added to it. */
    public XmlElement newChild(String localName) {
        return new XmlElement(new XmlName(namespace(), name.prefix(), localName), Map.of(), List.of(), List.of(), 0);
    }

    private List<XmlElement> matching(Predicate<XmlElement> wanted) {
        List<XmlElement> found = new ArrayList<>();
        for (XmlNode node : nodes) {
            if (node instanceof XmlElement child && wanted.test(child)) {
                found.add(child);
            }
        }
        return found;
    }
}
