package waypost.xcap;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import waypost.net.Refusal;
import waypost.sip.SipText;
import waypost.xml.XmlAttribute;
import waypost.xml.XmlElement;
import waypost.xml.XmlException;
import waypost.xml.XmlName;
import waypost.xml.XmlNode;
import waypost.xml.XmlParser;

/**
 * A path to an element, to one of its attributes, or to its namespace bindings (RFC 4825 6.3).
 *
 * @param attribute the attribute that it ends in, if it does
 */
record NodeSelector(List<Step> steps, @Nullable XmlName attribute, boolean wantsNamespaces) {
    private static final String NAME = "[\\p{L}_][\\p{L}\\p{N}_.-]*+";
    private static final String QUALIFIED = NAME + "(?::" + NAME + ")?";
    private static final Pattern STEP = Pattern.compile("(\\*|" + QUALIFIED + ")(?:\\[(\\d{1,9})])?(?:\\[@(" + QUALIFIED
            + ")=(\"[^\"]*+\"|'[^']*+')])?(?:/(?!$)|$)");
    private static final Pattern ATTRIBUTE = Pattern.compile("@(" + QUALIFIED + ")");
    private static final Pattern BINDING = Pattern.compile("\\s*+xmlns\\((" + NAME + ")\\s*+=\\s*+([^)]++)\\)");

    /**
     * One step down.
     *
     * @param name null for any
     * @param position counted from 1 among the children of that name, or -1
     */
    record Step(
            @Nullable XmlName name, int position, @Nullable XmlAttribute test) {
        static final int ANYWHERE = -1;

        boolean names(XmlNode node) {
            return node instanceof XmlElement element && (name == null || element.is(name.namespace(), name.local()));
        }

        /** The indexes of the nodes that it selects. */
        List<Integer> select(XmlElement parent) {
            List<Integer> selected = new ArrayList<>();
            int count = 0;
            for (int i = 0; i < parent.nodes().size(); i++) {
                if (parent.nodes().get(i) instanceof XmlElement child && names(child)) {
                    count++;
                    if ((position == ANYWHERE || position == count) && passes(child)) {
                        selected.add(i);
                    }
                }
            }
            return selected;
        }

        private boolean passes(XmlElement element) {
            return test == null
                    || test.value()
                            .equals(element.attribute(
                                    test.name().namespace(), test.name().local()));
        }
    }

    /** @throws Refusal with 400 if it is no selector, or uses a prefix that the query does not bind */
    static NodeSelector parse(String text, String query, String defaultNamespace) {
        Map<String, String> bindings = new HashMap<>(Map.of("xml", XmlName.XML_NAMESPACE));
        BINDING.matcher(query)
                .results()
                .forEach(binding ->
                        bindings.putIfAbsent(binding.group(1), binding.group(2).trim()));
        List<Step> steps = new ArrayList<>();
        Matcher step = STEP.matcher(text);
        int at = 0;
        while (at < text.length() && step.region(at, text.length()).lookingAt()) {
            steps.add(new Step(
                    "*".equals(step.group(1)) ? null : name(step.group(1), bindings, defaultNamespace),
                    step.group(2) == null ? Step.ANYWHERE : Integer.parseInt(step.group(2)),
                    step.group(3) == null
                            ? null
                            : new XmlAttribute(name(step.group(3), bindings, ""), testValue(step.group(4)))));
            at = step.end();
        }
        String rest = text.substring(at);
        Matcher attribute = ATTRIBUTE.matcher(rest);
        boolean isAttribute = attribute.matches() && !"@xmlns".equals(rest);
        if (steps.isEmpty() || !(rest.isEmpty() || isAttribute || "namespace::*".equals(rest))) {
            throw bad("The node selector cannot be read from here on: " + SipText.excerpt(rest));
        }
        return new NodeSelector(
                steps, isAttribute ? name(attribute.group(1), bindings, "") : null, !rest.isEmpty() && !isAttribute);
    }

    /** Reads a value in quotes, as XML would. */
    static String attributeValue(String quoted) {
        return Objects.requireNonNull(
                XmlParser.STANDARD.parse("<a v=" + quoted + "/>").attribute("v"));
    }

    private static String testValue(String quoted) {
        try {
            return attributeValue(quoted);
        } catch (XmlException e) {
            throw bad("The node selector's value " + SipText.excerpt(quoted) + " is not legal XML.");
        }
    }

    private static XmlName name(String qualified, Map<String, String> bindings, String unprefixed) {
        String prefix = XmlName.of("", qualified).prefix();
        String namespace = prefix.isEmpty() ? unprefixed : bindings.get(prefix);
        if (namespace == null) {
            throw bad("The prefix " + prefix + " is not bound: add ?xmlns(" + prefix + "=NAMESPACE) to the URI.");
        }
        return XmlName.of(namespace, qualified);
    }

    private static Refusal bad(String sentence) {
        return new Refusal(400, "bad-selector", sentence);
    }
}
