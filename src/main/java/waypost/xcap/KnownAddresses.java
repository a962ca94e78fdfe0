package waypost.xcap;

import java.net.InetAddress;
import java.util.Optional;

/** Addresses that prove a user, because the user's SIM has proved itself from there. It may block. */
@FunctionalInterface
public interface KnownAddresses {
    KnownAddresses NONE = (source, identity) -> Optional.empty();

    /** The name under which an identity's documents are kept, if this source is that user's. */
    Optional<String> ownerAt(InetAddress source, String identity);
}
