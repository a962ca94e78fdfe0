package waypost.sms.users;

/**
 * How a user can be reached.
 *
 * @param mayBeRegistered false only if the HSS says that they are not
 * @param devices those that are registered, or else the last that were
 * @param scscf the URI of their S-CSCF, or empty
 */
public record Reach(boolean mayBeRegistered, Devices devices, String scscf) {}
