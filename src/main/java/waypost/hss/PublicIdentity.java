package waypost.hss;

import org.jspecify.annotations.Nullable;
import waypost.identity.PublicId;
import waypost.ifc.FilterCriteria;

/**
 * One identity of a subscription.
 *
 * @param barred good for registering, but for nothing else (TS 23.228 4.3.3.1)
 * @param criteria with shared sets merged in; null for the default profile
 */
public record PublicIdentity(
        PublicId id, boolean barred, @Nullable FilterCriteria criteria) {}
