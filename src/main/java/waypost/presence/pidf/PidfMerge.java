package waypost.presence.pidf;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import waypost.xml.XmlElement;
import waypost.xml.XmlNode;

/** Joins the documents of a user's devices into one (RFC 4479 3.4), in which every id is legal and unique. */
public final class PidfMerge {
    private final Set<String> usedIds = new HashSet<>();
    private final Map<String, Integer> lastSuffixes = new HashMap<>();

    /**
     * One device's document, as {@link PidfReader} gave it.
     *
     * @param changedAt higher for a later change
     */
    public record Source(XmlElement presence, long changedAt) {}

    private PidfMerge() {}

    /**
     * The latest change comes first, because simple phones read only the first status.
     *
     * @param oldestFirst in the order in which they were first published: an id stays with the device that had it first
     */
    public static XmlElement of(List<Source> oldestFirst) {
        if (oldestFirst.isEmpty()) {
            return Pidf.OFFLINE;
        }
        PidfMerge merge = new PidfMerge();
        List<Source> sources = new ArrayList<>();
        oldestFirst.forEach(each -> sources.add(new Source(merge.withUniqueIds(each.presence()), each.changedAt())));
        sources.sort(Comparator.comparingLong(Source::changedAt).reversed());
        return Pidf.presence(sources.stream()
                .flatMap(source -> source.presence().children().stream())
                .sorted(Comparator.comparingInt(PidfMerge::placeInSchema))
                .toList());
    }

    private static int placeInSchema(XmlElement part) {
        if (part.is(Pidf.NAMESPACE, "tuple")) {
            return 0;
        }
        return part.is(Pidf.NAMESPACE, "note") ? 1 : 2;
    }

    private XmlElement withUniqueIds(XmlElement element) {
        String id = element.attribute("id");
        XmlElement renamed =
                id != null && Pidf.PREFIXES.containsKey(element.namespace()) ? element.with("id", unique(id)) : element;
        List<XmlNode> nodes = new ArrayList<>(element.nodes().size());
        for (XmlNode node : element.nodes()) {
            nodes.add(node instanceof XmlElement child ? withUniqueIds(child) : node);
        }
        return renamed.withNodes(nodes);
    }

    private String unique(String given) {
        StringBuilder legal = new StringBuilder();
        given.chars()
                .forEach(c ->
                        legal.append(isLetter(c) || (c >= '0' && c <= '9') || c == '-' || c == '.' ? (char) c : '_'));
        if (legal.isEmpty() || !isLetter(legal.charAt(0))) {
            legal.insert(0, '_');
        }
        String stem = legal.toString();
        String id = stem;
        while (!usedIds.add(id)) {
            id = stem + "-" + lastSuffixes.merge(stem, 2, (last, first) -> last + 1);
        }
        return id;
    }

    private static boolean isLetter(int c) {
        return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
    }
}
