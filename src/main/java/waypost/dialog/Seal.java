package waypost.dialog;

/**
 * What a role's own Route entry proves about an in-dialog request.
 *
 * @param legId names the {@link Leg} that record-routed
 * @param served the party that the role acts for
 * @param sender the party whose tag is in From
 * @param note what the role sealed into the entry
 */
public record Seal(String legId, Party served, Party sender, String note) {}
