package waypost.hss;

/** A subscription, and the one of its identities that was asked for. */
public record UserProfile(Subscription subscription, PublicIdentity identity) {
    /** Whether the identity may neither call nor be called. */
    public boolean isBarred() {
        return subscription.barred() || identity.barred();
    }
}
