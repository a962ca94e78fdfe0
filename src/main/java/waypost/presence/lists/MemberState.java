package waypost.presence.lists;

import org.jspecify.annotations.Nullable;
import waypost.events.Content;
import waypost.events.EndReason;

/**
 * What a list's owner may know of one member (RFC 4662 5.5).
 *
 * @param state {@code active}, {@code pending} or {@code terminated}
 * @param reason why it is terminated, or empty
 */
record MemberState(String state, String reason, @Nullable Content document) {
    static final MemberState PENDING = new MemberState("pending", "", null);

    static MemberState active(@Nullable Content document) {
        return new MemberState("active", "", document);
    }

    /** The bytes of its document. */
    int size() {
        return document == null ? 0 : document.size();
    }

    static MemberState terminated(EndReason reason) {
        return new MemberState("terminated", reason.token(), null);
    }
}
