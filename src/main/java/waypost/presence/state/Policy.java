package waypost.presence.state;

import java.time.Clock;
import java.time.Duration;
import java.util.List;
import waypost.presence.rules.Handling;
import waypost.presence.rules.RuleReader;
import waypost.presence.rules.RuleSet;
import waypost.xcap.Document;

/**
 * What holds for every user.
 *
 * @param fallback for a watcher whom no rule covers
 * @param patience how long a watcher stays pending, and then waiting, before it is given up
 */
public record Policy(RuleReader reader, Handling fallback, Duration patience, Clock clock) {

    public RuleSet rulesIn(List<Document> documents) {
        return new RuleSet(
                documents.stream()
                        .filter(document -> document.auid().equals(RuleReader.AUID))
                        .map(Document::parse)
                        .toList(),
                reader,
                fallback);
    }
}
