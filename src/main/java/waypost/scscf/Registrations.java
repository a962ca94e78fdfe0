package waypost.scscf;

import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** What the console sees of the registrations that this node holds. Any thread may call it. */
public interface Registrations {
    /**
     * One registered contact.
     *
     * @param publicIds the identities that reach it, the default one first
     * @param instance its {@code +sip.instance}, or empty
     * @param path the route to it, starting at the S-CSCF's side
     */
    record Device(
            String privateId,
            List<String> publicIds,
            String contact,
            String userAgent,
            String instance,
            List<String> path,
            Instant registeredAt,
            Instant expiresAt) {}

    /** One page of devices, and how many match on all pages. */
    record Page(List<Device> devices, int total) {}

    /** Devices whose identities or contact hold a text, ignoring case, in order of private identity. */
    CompletableFuture<Page> search(String text, int offset, int limit);

    /** The devices of one subscriber. */
    CompletableFuture<List<Device>> of(String privateId);

    /** How many users have a contact. */
    int userCount();

    int contactCount();

    /**
     * Removes a user's contacts, tells the watchers of the reg event, and releases the user's calls.
     *
     * @param contact as {@link Device#contact} gave it, or null for all
     * @return whether there was any
     */
    CompletableFuture<Boolean> deregister(String privateId, @Nullable String contact);
}
