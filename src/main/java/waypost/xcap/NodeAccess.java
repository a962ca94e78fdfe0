package waypost.xcap;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import waypost.xml.XmlElement;
import waypost.xml.XmlException;
import waypost.xml.XmlName;
import waypost.xml.XmlWriter;

/** Reads, writes and deletes the one element or attribute of a document that a selector names (RFC 4825 8.2 to 8.4). */
final class NodeAccess {
    private final NodeSelector selector;
    private final Selection selection;

    NodeAccess(XmlElement root, NodeSelector selector) {
        this.selector = selector;
        this.selection = new Selection(root, selector.steps());
    }

    static String mediaType(NodeSelector selector) {
        if (selector.wantsNamespaces()) {
            return "application/xcap-ns+xml";
        }
        return selector.attribute() == null ? "application/xcap-el+xml" : "application/xcap-att+xml";
    }

    Optional<String> get() {
        XmlName attribute = selector.attribute();
        if (attribute != null) {
            return selection
                    .element()
                    .map(element -> element.attribute(attribute.namespace(), attribute.local()))
                    .map(value -> '"' + XmlWriter.attributeValue(value) + '"');
        }
        return selection
                .element()
                .map(element -> selector.wantsNamespaces()
                        ? XmlWriter.fragment(withAllBindings(element), Map.of())
                        : XmlWriter.fragment(element, selection.outerNamespaces()));
    }

    /** The new root. The same URI must then give back what was put. */
    XmlElement put(String body) {
        XmlName attribute = selector.attribute();
        if ((attribute == null ? selection.parent() : selection.element()).isEmpty()) {
            throw new Conflict("no-parent", "the element to put this into does not exist");
        }
        XmlElement element = attribute == null
                ? fragment(body)
                : selection.element().orElseThrow().with(attribute, attributeValue(body));
        XmlElement edited = selection.element().isPresent() ? selection.replace(element) : selection.insert(element);
        if (!new Selection(edited, selector.steps()).element().equals(Optional.of(element))) {
            throw new Conflict("cannot-insert", "the URI would not select what was put");
        }
        return edited;
    }

    /** The new root. The same URI must then select nothing. */
    XmlElement delete() {
        XmlName attribute = selector.attribute();
        XmlElement edited = selection.replace(
                attribute == null ? null : selection.element().orElseThrow().with(attribute, null));
        if (new NodeAccess(edited, selector).get().isPresent()) {
            throw new Conflict("cannot-delete", "the URI would then select another element");
        }
        return edited;
    }

    private XmlElement withAllBindings(XmlElement element) {
        Map<String, String> bound = selection.outerNamespaces();
        bound.putAll(element.declarations());
        return new XmlElement(element.name(), bound, List.of(), List.of(), 0);
    }

    /** Reads an element with the prefixes that are bound where it will stand. */
    private XmlElement fragment(String body) {
        String text = body.strip();
        int start = text.startsWith("<?xml ") ? text.indexOf("?>") + 2 : 0;
        StringBuilder wrapped = new StringBuilder("<fragment");
        selection
                .outerNamespaces()
                .forEach((prefix, namespace) -> wrapped.append(prefix.isEmpty() ? " xmlns" : " xmlns:" + prefix)
                        .append("=\"")
                        .append(XmlWriter.attributeValue(namespace))
                        .append('"'));
        try {
            XmlElement holder = Documents.STORED.parse(wrapped + ">" + text.substring(start) + "</fragment>");
            if (holder.children().size() != 1 || !holder.text().isEmpty()) {
                throw new Conflict("not-xml-frag", "expected exactly one element");
            }
            return holder.children().get(0);
        } catch (XmlException e) {
            throw Conflict.of(e, "not-xml-frag");
        }
    }

    /** The RFC has the value in quotes, and many clients leave them out. */
    private static String attributeValue(String body) {
        String text = body.strip();
        char quote = text.startsWith("'") ? '\'' : '"';
        boolean isQuoted = text.length() > 1 && text.charAt(0) == quote && text.charAt(text.length() - 1) == quote;
        String inner = isQuoted ? text.substring(1, text.length() - 1) : text;
        if (inner.indexOf(quote) >= 0) {
            throw new Conflict("not-xml-att-value", "a quote inside the value must be escaped");
        }
        try {
            return NodeSelector.attributeValue(quote + inner + quote);
        } catch (XmlException e) {
            throw Conflict.of(e, "not-xml-att-value");
        }
    }
}
