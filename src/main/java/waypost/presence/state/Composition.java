package waypost.presence.state;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import waypost.events.Content;
import waypost.presence.pidf.Pidf;
import waypost.presence.pidf.PidfMerge;
import waypost.presence.pidf.Summary;
import waypost.presence.pidf.View;
import waypost.xml.XmlElement;
import waypost.xml.XmlParser;

/** A user's publications as one document, written once for each view however many watchers share it. */
public final class Composition {
    private static final XmlParser STORED = XmlParser.forStored(Integer.MAX_VALUE);

    private static final int MOST_REMEMBERED = 64;

    private record Audience(View view, String entity) {}

    private final List<Publication> publications;
    private final Map<Audience, Content> written = new HashMap<>(2);
    private @Nullable XmlElement merged;
    private @Nullable String sphere;

    public Composition(List<Publication> oldestFirst) {
        this.publications = oldestFirst;
    }

    public XmlElement merged() {
        if (merged == null) {
            merged = PidfMerge.of(publications.stream()
                    .map(each -> new PidfMerge.Source(STORED.parse(each.document()), each.changedAt()))
                    .toList());
        }
        return merged;
    }

    Content seenThrough(View view, String entity) {
        if (written.size() > MOST_REMEMBERED) {
            written.clear();
        }
        return written.computeIfAbsent(
                new Audience(view, entity), key -> new Content(Pidf.MEDIA_TYPE, Pidf.write(view.of(merged()), entity)));
    }

    public String sphere() {
        if (sphere == null) {
            sphere = Summary.of(merged()).sphere();
        }
        return sphere;
    }

    boolean isOf(List<Publication> others) {
        return publications.size() == others.size()
                && IntStream.range(0, others.size())
                        .allMatch(i -> publications.get(i).saysTheSameAs(others.get(i)));
    }
}
