package waypost.hss;

import org.jspecify.annotations.Nullable;

/**
 * Where a user is served.
 *
 * @param server the URI of the assigned S-CSCF; null if the user is not registered, and any capable S-CSCF will do
 * @param hss the name of the HSS that the SLF chose
 */
public record Location(UserProfile user, @Nullable String server, String hss) {}
