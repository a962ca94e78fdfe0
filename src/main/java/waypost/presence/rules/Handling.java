package waypost.presence.rules;

import waypost.config.Values;

/** What becomes of a subscription (RFC 5025 3.2.1). Of several rules that match, the last in this order wins. */
public enum Handling {
    BLOCK,
    CONFIRM,
    POLITE_BLOCK,
    ALLOW;

    /** As {@code sub-handling} spells it. */
    public String token() {
        return Values.spelling(this);
    }
}
