package waypost.trace;

import java.util.List;

/**
 * What was recorded under one Call-ID, up to the moment it was asked for.
 *
 * @param links the Call-IDs of the same call's other legs
 * @param dropped how many events are missing, because the leg outgrew its share of the buffer
 */
public record Leg(String callId, List<String> links, List<Event> events, int dropped) {}
