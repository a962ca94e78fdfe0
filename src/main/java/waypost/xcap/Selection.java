package waypost.xcap;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import waypost.xcap.NodeSelector.Step;
import waypost.xml.XmlElement;
import waypost.xml.XmlNode;

/** How far the steps of a selector lead into a document. A step that selects several elements leads nowhere. */
final class Selection {
    private final List<Step> steps;
    /** A stand-in for the document, which holds the root, and then each element that was reached. */
    private final List<XmlElement> trail = new ArrayList<>();

    private final List<Integer> indexes = new ArrayList<>();

    Selection(XmlElement root, List<Step> steps) {
        this.steps = steps;
        XmlElement current = XmlElement.of("", "document").add(root);
        trail.add(current);
        for (Step step : steps) {
            List<Integer> selected = step.select(current);
            if (selected.size() != 1) {
                break;
            }
            current = (XmlElement) current.nodes().get(selected.get(0));
            indexes.add(selected.get(0));
            trail.add(current);
        }
    }

    Optional<XmlElement> element() {
        return at(steps.size());
    }

    Optional<XmlElement> parent() {
        return at(steps.size() - 1);
    }

    /** The prefixes that are bound around the element. */
    Map<String, String> outerNamespaces() {
        Map<String, String> bound = new TreeMap<>();
        trail.stream().limit(steps.size()).forEach(element -> bound.putAll(element.declarations()));
        return bound;
    }

    /** The root, with the element replaced; or with it removed, if there is no replacement. */
    XmlElement replace(@Nullable XmlElement replacement) {
        List<XmlNode> siblings = new ArrayList<>(parent().orElseThrow().nodes());
        int index = indexes.get(steps.size() - 1);
        if (replacement == null) {
            siblings.remove(index);
        } else {
            siblings.set(index, replacement);
        }
        return withSiblings(siblings);
    }

    /** The root, with a new element as early as its position allows, or else after its namesakes (RFC 4825 8.2.3). */
    XmlElement insert(XmlElement element) {
        Step step = steps.get(steps.size() - 1);
        List<XmlNode> siblings = new ArrayList<>(parent().orElseThrow().nodes());
        List<Integer> namesakes = IntStream.range(0, siblings.size())
                .filter(i -> step.names(siblings.get(i)))
                .boxed()
                .toList();
        int before =
                step.position() == Step.ANYWHERE ? namesakes.size() : Math.min(step.position() - 1, namesakes.size());
        if (namesakes.isEmpty()) {
            siblings.add(element);
        } else {
            siblings.add(before <= 0 ? namesakes.get(0) : namesakes.get(before - 1) + 1, element);
        }
        return withSiblings(siblings);
    }

    private XmlElement withSiblings(List<XmlNode> siblings) {
        XmlElement rebuilt = parent().orElseThrow().withNodes(siblings);
        for (int level = steps.size() - 2; level >= 0; level--) {
            List<XmlNode> nodes = new ArrayList<>(trail.get(level).nodes());
            nodes.set(indexes.get(level), rebuilt);
            rebuilt = trail.get(level).withNodes(nodes);
        }
        if (rebuilt.children().size() != 1) {
            throw new Conflict(
                    siblings.isEmpty() ? "cannot-delete" : "cannot-insert", "a document has exactly one root element");
        }
        return rebuilt.children().get(0);
    }

    private Optional<XmlElement> at(int depth) {
        return depth < trail.size() ? Optional.of(trail.get(depth)) : Optional.empty();
    }
}
