package waypost.scscf.binding;

import java.util.List;
import waypost.hss.Subscription;

/**
 * The contacts of one implicit registration set.
 *
 * @param owner the node that expires it
 * @param stamp differs for each stored state; 0 when nothing is stored
 */
public record Registration(Subscription user, List<Binding> bindings, String owner, long stamp) {
    public Registration {
        bindings = List.copyOf(bindings);
    }

    static Registration none(Subscription user) {
        return new Registration(user, List.of(), "", 0);
    }

    public String privateId() {
        return user.privateId();
    }

    /** The bindings that have not run out. The sweep may be a moment behind, or waiting for the database. */
    public List<Binding> liveAt(long now) {
        return nextExpiry() > now
                ? bindings
                : bindings.stream().filter(binding -> binding.expiresAt() > now).toList();
    }

    /** The bindings that make the user registered: all but those for emergency calls (TS 24.229 5.4.8.2). */
    public static List<Binding> ordinary(List<Binding> bindings) {
        for (Binding binding : bindings) {
            if (binding.isEmergency()) {
                return bindings.stream().filter(each -> !each.isEmergency()).toList();
            }
        }
        return bindings;
    }

    long nextExpiry() {
        long earliest = Long.MAX_VALUE;
        for (Binding binding : bindings) {
            earliest = Math.min(earliest, binding.expiresAt());
        }
        return earliest;
    }
}
