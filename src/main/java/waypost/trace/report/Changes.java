package waypost.trace.report;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The lines that a hop added to a message, and those it removed. A rewritten line is in both. */
public record Changes(List<String> added, List<String> removed) {

    static Changes between(String received, String sent) {
        return new Changes(linesOnlyIn(sent, received), linesOnlyIn(received, sent));
    }

    private static List<String> linesOnlyIn(String text, String other) {
        Map<String, Integer> unmatched = new HashMap<>();
        other.lines().forEach(line -> unmatched.merge(line, 1, Integer::sum));
        List<String> lines = new ArrayList<>();
        text.lines().forEach(line -> {
            if (unmatched.merge(line, -1, Integer::sum) < 0 && !line.isEmpty()) {
                lines.add(line);
            }
        });
        return lines;
    }
}
