package waypost.mmtel.simservs;

import java.time.Instant;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import waypost.identity.PublicId;

/**
 * What rules are evaluated against.
 *
 * @param otherParty every spelling of the caller of an incoming call, or of the callee of an outgoing one
 * @param media the types on offer, such as {@code audio}
 */
public record Circumstances(Set<Fact> facts, List<PublicId> otherParty, Set<String> media, Instant now) {
    public Circumstances with(Fact fact) {
        Set<Fact> more = EnumSet.of(fact);
        more.addAll(facts);
        return new Circumstances(more, otherParty, media, now);
    }
}
