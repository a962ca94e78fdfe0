package waypost.hss;

/** What the HSS pushes, on the SIP thread of every node. An S-CSCF ignores subscribers that it does not serve. */
public interface HssListener {
    /** Push profile (PPR): identities, their barring, criteria or rights have changed. */
    void profileChanged(Subscription subscription);

    /** Registration termination (RTR). The HSS has already forgotten the assignment. */
    void terminated(Subscription subscription, Reason reason);

    /** The same, with the URI of the S-CSCF that was assigned, if one was. */
    default void terminatedAt(String scscf, Subscription subscription, Reason reason) {}

    /** Whether this listener holds a registration of the subscriber. */
    default boolean serves(String privateId) {
        return false;
    }

    /** Why a registration must end. */
    enum Reason {
        /** Or de-registered for good by an outside HSS. */
        DELETED,
        BARRED,
        /** A password or SIM key was replaced or removed. The subscriber may register again with the new one. */
        CREDENTIALS_CHANGED,
        /** An outside HSS has given the user to another S-CSCF, or wants them to register again. */
        REASSIGNED
    }
}
