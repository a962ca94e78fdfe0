package waypost.media.bearer;

import java.net.InetAddress;

/**
 * What names one phone's end of one call to a policy server.
 *
 * @param id from {@link PolicyServer#newSessionId}
 * @param address by which the server finds the phone's data session
 * @param user the phone's public identity
 * @param location where the server keeps the session, in its own terms; empty until it has granted one
 */
public record AfSession(
        String id, String callId, InetAddress address, String user, boolean isEmergency, String location) {
    AfSession at(String newLocation) {
        return new AfSession(id, callId, address, user, isEmergency, newLocation);
    }
}
