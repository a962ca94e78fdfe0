package waypost.mmtel.users;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import waypost.auth.VisitedNetwork;
import waypost.identity.PublicId;
import waypost.mmtel.simservs.SimservsStore;
import waypost.mmtel.simservs.Spellings;
import waypost.net.Refusal;
import waypost.proxy.Hop;
import waypost.sip.HeaderNames;
import waypost.sip.NameAddress;
import waypost.sip.SipRequest;
import waypost.sip.Uri;

/** Works out whom an initial request is served for, and on which side (TS 24.229 5.7.1.3A, RFC 5502). */
public final class ServedUsers {
    private static final int MOST_ROAMING = 100_000;

    private final Users users;
    private final SimservsStore store;

    /** Another vendor's S-CSCF says where a user is only in third-party REGISTERs. */
    private final Cache<PublicId, Boolean> roaming = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumSize(MOST_ROAMING)
            .build();

    public ServedUsers(Users users, SimservsStore store) {
        this.users = users;
        this.store = store;
    }

    public void onThirdPartyRegister(SipRequest register) {
        boolean isRoaming = isFromVisitedNetwork(register) && !"0".equals(register.header(HeaderNames.EXPIRES));
        for (PublicId id : users.spellingsOf(register.to().uri())) {
            roaming.asMap().compute(id, (key, before) -> isRoaming ? true : null);
        }
    }

    public CompletableFuture<ServedUser> of(Hop hop) {
        SipRequest request = hop.request();
        NameAddress served = request.address(HeaderNames.P_SERVED_USER);
        boolean isOriginating = isOriginating(served, hop.route());
        boolean isRegistered = served == null || !"unreg".equalsIgnoreCase(served.param("regstate"));
        PublicId id = users.identities()
                .of(served != null ? served.uri() : isOriginating ? callerOf(request) : request.uri());
        RouteHints hints = RouteHints.in(hop.route());
        if (hints != null) {
            List<PublicId> known = spelled(Stream.of(hints.owner(), hints.number(), id.text())
                    .filter(each -> !each.isEmpty())
                    .map(PublicId::new));
            return CompletableFuture.completedFuture(
                    new ServedUser(id, known, hints.owner(), isOriginating, isRegistered, hints.isRoaming(), hints));
        }
        return users.identitiesOf(id).thenApply(found -> {
            List<PublicId> known = spelled(Stream.concat(found.orElse(List.of()).stream(), Stream.of(id)));
            boolean isRoaming = (isOriginating && isFromVisitedNetwork(request))
                    || (isRegistered && known.stream().anyMatch(roaming.asMap()::containsKey));
            return new ServedUser(id, known, store.ownerAmong(known), isOriginating, isRegistered, isRoaming, null);
        });
    }

    private List<PublicId> spelled(Stream<PublicId> ids) {
        return ids.flatMap(id -> Spellings.of(id, users.identities()).stream())
                .distinct()
                .toList();
    }

    /** An S-CSCF that sends no session case can name this server with {@code ;orig} in its originating criteria. */
    private static boolean isOriginating(@Nullable NameAddress served, @Nullable Uri route) {
        if (served != null && (served.params().has("sescase") || served.params().has("orig-cdiv"))) {
            return !"term".equalsIgnoreCase(served.param("sescase"));
        }
        return route != null && route.params().has("orig");
    }

    private static Uri callerOf(SipRequest request) {
        NameAddress asserted = request.address(HeaderNames.P_ASSERTED_IDENTITY);
        if (asserted == null) {
            throw new Refusal(
                    403, "no-asserted-identity", "An originating request needs P-Served-User or P-Asserted-Identity.");
        }
        return asserted.uri();
    }

    private boolean isFromVisitedNetwork(SipRequest request) {
        String home = users.identities().homeDomain();
        return !VisitedNetwork.of(request, home).equals(home);
    }
}
