package waypost.dialog;

/**
 * The registered contact that is a leg's served party. A leg that only takes a request past a user's services has none.
 *
 * @param bindingId empty while it may be any of the user's contacts
 * @param identity the public identity that it takes part as
 */
public record ServedContact(String bindingId, String identity) {}
