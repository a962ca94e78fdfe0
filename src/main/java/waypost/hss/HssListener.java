package waypost.hss;

/** What the HSS pushes, on the SIP thread of every node. An S-CSCF ignores subscribers that it does not serve. */
public interface HssListener {
    /** Push profile (PPR): identities, their barring, criteria or rights have changed. */
    void profileChanged(Subscription subscription);

    /** Registration termination (RTR). The HSS has already forgotten the assignment. */
    void terminated(Subscription subscription, Reason reason);

    /** Why a registration must end. */
    enum Reason {
        DELETED,
        BARRED,
        /** A password or SIM key was replaced or removed. The subscriber may register again with the new one. */
        CREDENTIALS_CHANGED
    }
}
