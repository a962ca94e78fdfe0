package waypost.ifc;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import waypost.config.Values;
import waypost.sip.SipSyntaxException;
import waypost.sip.SipText;
import waypost.xml.XmlElement;
import waypost.xml.XmlException;

/** Reads the values of Cx XML elements. Each fault names its element and line. */
final class CxElements {
    private CxElements() {}

    /** Refuses a misspelt child, which would otherwise change a criterion silently. Other namespaces extend freely. */
    static void allowOnly(XmlElement parent, String... names) {
        for (XmlElement child : parent.children()) {
            if (child.namespace().equals(parent.namespace())
                    && !"Extension".equals(child.localName())
                    && !List.of(names).contains(child.localName())) {
                throw new XmlException(
                        child,
                        "<" + child.localName() + "> does not belong in <" + parent.localName() + ">, which takes "
                                + String.join(", ", names));
            }
        }
    }

    static @Nullable XmlElement optional(XmlElement parent, String name) {
        List<XmlElement> found = parent.children(name);
        if (found.size() > 1) {
            throw new XmlException(found.get(1), "<" + parent.localName() + "> has more than one <" + name + ">");
        }
        return found.isEmpty() ? null : found.get(0);
    }

    static XmlElement required(XmlElement parent, String name) {
        XmlElement child = optional(parent, name);
        if (child == null) {
            throw new XmlException(parent, "<" + parent.localName() + "> has no <" + name + ">");
        }
        return child;
    }

    /** A child's text, or empty. */
    static String text(XmlElement parent, String name) {
        XmlElement child = optional(parent, name);
        return child == null ? "" : child.text();
    }

    /** Elements of a name in a parent or its nested Extensions, since HSSs differ on the depth. */
    static List<XmlElement> extensions(XmlElement parent, String name) {
        List<XmlElement> found = new ArrayList<>(parent.children(name));
        parent.children("Extension").forEach(extension -> found.addAll(extensions(extension, name)));
        return found;
    }

    static int number(XmlElement element, int most) {
        return read(element, text -> Values.number(text, 0, most));
    }

    /** A child's truth value; false when it is absent or empty. */
    static boolean flag(XmlElement parent, String name) {
        XmlElement child = optional(parent, name);
        return child != null
                && read(child, text -> switch (text.toLowerCase(Locale.ROOT)) {
                    case "1", "true" -> true;
                    case "", "0", "false" -> false;
                    default -> throw new IllegalArgumentException("expected 0 or 1");
                });
    }

    static <T> T read(XmlElement element, Function<String, T> parser) {
        try {
            return parser.apply(element.text());
        } catch (XmlException e) {
            throw e;
        } catch (IllegalArgumentException | SipSyntaxException e) {
            throw new XmlException(
                    element,
                    "<" + element.localName() + "> cannot be \"" + SipText.excerpt(element.text()) + "\": "
                            + e.getMessage());
        }
    }
}
