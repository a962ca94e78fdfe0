package waypost.presence.state;

import java.util.List;
import waypost.xcap.Document;

/** All that is stored of one user, as it was at one moment. */
public record Snapshot(List<Publication> publications, List<Watcher> watchers, List<Document> documents) {}
