package waypost.presence.state;

/**
 * What one device has published (RFC 3903).
 *
 * @param document repaired PIDF
 * @param changedAt when the document last changed, in milliseconds; it rises with each change to any of a user's
 */
public record Publication(String id, String etag, String document, long createdAt, long changedAt, long expiresAt) {

    boolean saysTheSameAs(Publication other) {
        return id.equals(other.id) && changedAt == other.changedAt;
    }
}
