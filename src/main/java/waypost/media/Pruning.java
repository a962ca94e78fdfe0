package waypost.media;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Applies rules to the descriptions of one body, and remembers what that changed. Media lines keep number and order. */
final class Pruning {
    private final List<Rule> rules;
    private final List<String> changes = new ArrayList<>();
    private boolean anyOpen;

    Pruning(MediaRules rules) {
        this.rules = rules.rules();
    }

    /** The description as the rules allow it. */
    String apply(String text) {
        Sdp offer = Sdp.parse(text);
        Map<String, Integer> openByMedia = new HashMap<>();
        List<MediaSection> allowed = new ArrayList<>();
        for (MediaSection section : offer.sections()) {
            String media = section.media();
            int ordinal = openByMedia.getOrDefault(media, 0) + 1;
            MediaSection kept = section.port() == 0
                    ? section
                    : prune(section, media + " stream " + (allowed.size() + 1), ordinal, offer.kilobitsOf(section));
            if (kept.port() != 0) {
                openByMedia.put(media, ordinal);
                anyOpen = true;
            }
            allowed.add(kept);
        }
        return new Sdp(offer.session(), allowed).text();
    }

    private MediaSection prune(MediaSection section, String label, int ordinal, int kilobits) {
        String media = section.media();
        for (Rule rule : rules) {
            if (rule.closes(media, ordinal, kilobits)) {
                changes.add(label + " (" + rule + ")");
                return section.closed();
            }
        }
        Set<String> removed = new HashSet<>();
        boolean isUsable = false;
        for (Codec codec : section.codecs()) {
            Optional<Rule> broken =
                    rules.stream().filter(rule -> rule.removes(media, codec)).findFirst();
            if (broken.isPresent()) {
                removed.add(codec.format());
                changes.add(codec.name() + " in " + label + " (" + broken.get() + ")");
            } else {
                isUsable |= !codec.isAuxiliary();
            }
        }
        if (removed.isEmpty()) {
            return section;
        }
        return isUsable ? section.without(removed) : section.closed();
    }

    boolean changedAnything() {
        return !changes.isEmpty();
    }

    boolean leftNothing() {
        return changedAnything() && !anyOpen;
    }

    /** What was not allowed, each with its rule. */
    String summary() {
        return String.join(", ", changes);
    }
}
