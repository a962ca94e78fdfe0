package waypost.diameter.peer;

import waypost.trace.Lane;

/**
 * Where an exchange is drawn.
 *
 * @param lane of the role that asks, or is asked
 * @param user whom it is about, or empty
 */
public record Tracing(String callId, Lane lane, String user) {}
