package waypost.scscf.binding;

import java.util.List;

/**
 * A stored change to a registration.
 *
 * @param removal why contacts that had not expired were removed
 * @param isLocal whether this node made it. Exactly one node does, so only that one may tell the outside
 */
public record Update(Registration before, Registration after, ContactEvent removal, long time, boolean isLocal) {
    /** A contact that is gone, and why. */
    public record Ended(Binding binding, ContactEvent event) {}

    public List<Ended> ended() {
        return before.bindings().stream()
                .filter(old -> after.bindings().stream().noneMatch(old::isSameContact))
                .map(old -> new Ended(old, old.expiresAt() <= time ? ContactEvent.EXPIRED : removal))
                .toList();
    }

    /** Whether the user had contacts, and now has none but for emergency calls. */
    public boolean endsRegistration() {
        return Registration.ordinary(after.bindings()).isEmpty()
                && !Registration.ordinary(before.bindings()).isEmpty();
    }

    /** Whether the subscriber's identities, criteria or rights are other than before. */
    public boolean changesUser() {
        return !before.user().equals(after.user());
    }
}
