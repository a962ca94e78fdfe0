package waypost.hss.store;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.hibernate.StatelessSession;
import org.jspecify.annotations.Nullable;
import waypost.hss.Capabilities;
import waypost.hss.PublicIdentity;
import waypost.hss.Subscription;
import waypost.identity.Identities;
import waypost.identity.PublicId;
import waypost.ifc.FilterCriteria;
import waypost.media.MediaRules;

/** Makes accounts of rows. Equal profiles, criteria and media rights become one object. */
final class AccountReader {
    private final Identities identities;
    private final Cache<String, Profile> profiles =
            Caffeine.newBuilder().weakValues().executor(Runnable::run).build();
    private final Cache<String, MediaRules> rights =
            Caffeine.newBuilder().weakValues().executor(Runnable::run).build();
    /** By the criteria as written, merged with their shared sets. */
    private final Cache<FilterCriteria, FilterCriteria> merged =
            Caffeine.newBuilder().maximumSize(1000).executor(Runnable::run).build();

    private volatile Map<Integer, Profile> sharedSets = Map.of();

    AccountReader(Identities identities) {
        this.identities = identities;
    }

    Map<Integer, Profile> sharedSets() {
        return sharedSets;
    }

    void loadSharedSets(StatelessSession session) {
        sharedSets =
                session
                        .createNativeQuery("select * from service_profile where id like 'shared-%'", ProfileRow.class)
                        .list()
                        .stream()
                        .map(row -> Profile.parse(row.id, row.document))
                        .collect(Collectors.toUnmodifiableMap(
                                set -> set.sharedSetNumber().orElseThrow(), set -> set));
        merged.invalidateAll();
    }

    Account read(StatelessSession session, SubscriberRow row) {
        Profile profile = row.profileId == null ? null : profiles.get(row.profileId, id -> load(session, id));
        List<String> barred = SubscriberRow.split(row.barredIds);
        List<PublicIdentity> all = SubscriberRow.split(row.publicIds).stream()
                .map(PublicId::new)
                .map(id -> new PublicIdentity(
                        id, barred.contains(id.text()), profile == null ? null : criteria(profile, id)))
                .toList();
        Capabilities capabilities = row.capabilities.isEmpty() && row.optionalCapabilities.isEmpty()
                ? Capabilities.NONE
                : new Capabilities(numbers(row.capabilities), numbers(row.optionalCapabilities));
        MediaRules media = row.media.isEmpty() ? MediaRules.NONE : rights.get(row.media, MediaRules::parse);
        return new Account(
                new Subscription(
                        row.privateId, all, row.barred, media, capabilities, row.service, row.applicationServer),
                Secrets.of(row),
                profile);
    }

    /** Null if another node has just dropped it: the change that did so is still to be read. */
    private static @Nullable Profile load(StatelessSession session, String id) {
        ProfileRow row = session.get(ProfileRow.class, id);
        return row == null ? null : Profile.parse(id, row.document);
    }

    private FilterCriteria criteria(Profile profile, PublicId id) {
        FilterCriteria own = profile.data().criteriaFor(uri -> identities.names(uri, id));
        return merged.get(own, written -> {
            Map<Integer, FilterCriteria> sets = new HashMap<>();
            sharedSets.forEach((number, set) ->
                    sets.put(number, set.data().profiles().get(0).criteria()));
            return written.resolved(sets);
        });
    }

    private static List<Integer> numbers(String list) {
        return SubscriberRow.split(list).stream().map(Integer::valueOf).toList();
    }
}
