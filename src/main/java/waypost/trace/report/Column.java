package waypost.trace.report;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import waypost.trace.Lane;

/**
 * A lane as a ladder shows it.
 *
 * @param title the lane's name, or for a phone its user's
 */
public record Column(Lane lane, String title) {

    /** The lanes in the order that they first take part. */
    static List<Column> of(List<Step> steps) {
        Map<Lane, Column> columns = new LinkedHashMap<>();
        for (Step step : steps) {
            if (step instanceof Step.Message message) {
                Envelope sip = message.sip();
                boolean isRequest = sip.status() == 0;
                columns.computeIfAbsent(message.from(), lane -> titled(lane, isRequest ? sip.from() : sip.to()));
                columns.computeIfAbsent(message.to(), lane -> titled(lane, isRequest ? sip.to() : sip.from()));
            } else if (step instanceof Step.Decision decision) {
                columns.computeIfAbsent(decision.lane(), lane -> titled(lane, ""));
            }
        }
        return List.copyOf(columns.values());
    }

    /** The user or number of a URI, or its host if it has neither. */
    static String userOf(String uri) {
        int at = uri.indexOf('@');
        return uri.substring(uri.indexOf(':') + 1, at < 0 ? uri.length() : at);
    }

    private static Column titled(Lane lane, String uri) {
        return new Column(lane, lane.kind() == Lane.Kind.PHONE && !uri.isEmpty() ? userOf(uri) : lane.name());
    }
}
