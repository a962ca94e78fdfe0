package waypost.sms.queue;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import waypost.sms.pdu.Concatenation;
import waypost.sms.pdu.UserData;

/** The parts of one message that are in a queue, to be joined for a softphone. A short message has one. */
final class LongMessage {
    private static final String GAP = "[…]";

    private final NavigableMap<Integer, MessageRow> parts = new TreeMap<>();
    private final int total;

    /** A sender uses a reference again, so of two parts with one number the earlier belongs to it. */
    LongMessage(MessageRow anyPart, List<MessageRow> queue) {
        Concatenation place = anyPart.submit().userData().concatenation();
        total = place.total();
        parts.put(place.number(), anyPart);
        for (MessageRow other : total == 1 ? List.<MessageRow>of() : queue) {
            if (!other.isReport()
                    && other.sender.equals(anyPart.sender)
                    && other.originator.equals(anyPart.originator)) {
                Concatenation otherPlace = other.submit().userData().concatenation();
                if (place.isOfSameMessage(otherPlace)) {
                    parts.putIfAbsent(otherPlace.number(), other);
                }
            }
        }
    }

    List<MessageRow> parts() {
        return List.copyOf(parts.values());
    }

    int missing() {
        return total - parts.size();
    }

    long lastArrivedAt() {
        return parts.values().stream().mapToLong(part -> part.createdAt).max().orElseThrow();
    }

    /** With a mark where a part is missing. */
    String text() {
        StringBuilder text = new StringBuilder();
        List<UserData> run = new ArrayList<>();
        for (int number = 1; number <= total; number++) {
            MessageRow part = parts.get(number);
            if (part != null) {
                run.add(part.submit().userData());
            } else if (number == 1 || !run.isEmpty()) {
                text.append(UserData.join(run)).append(GAP);
                run.clear();
            }
        }
        return text.append(UserData.join(run)).toString();
    }
}
