package waypost.presence.users;

import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import waypost.hss.Hss;
import waypost.hss.HssListener;
import waypost.identity.Identities;
import waypost.identity.PublicId;
import waypost.net.Cause;
import waypost.net.Refusal;
import waypost.proxy.Hop;
import waypost.sip.HeaderNames;
import waypost.sip.NameAddress;
import waypost.sip.Privacy;
import waypost.sip.SipRequest;
import waypost.sip.SipText;
import waypost.sip.Uri;

/** Finds users. With an HSS, a subscriber's identities are one user; without, each identity is a user of its own. */
public final class Directory {
    private static final int LONGEST_IDENTITY = 255;
    private static final int LONGEST_NAME = 100;

    private final Identities identities;
    private final @Nullable Hss hss;

    public Directory(Identities identities, @Nullable Hss hss) {
        this.identities = identities;
        this.hss = hss;
    }

    public static Refusal unknown(String identity) {
        return new Refusal(
                404,
                Cause.of("unknown-presentity", SipText.excerpt(identity) + " is not a subscriber, or is barred.")
                        .fixAt(Cause.Place.SUBSCRIBER, identity));
    }

    public Identities identities() {
        return identities;
    }

    /** Asks for the HSS's pushes, if there is one. */
    public void listen(HssListener listener) {
        if (hss != null) {
            hss.listen(listener);
        }
    }

    public boolean hasHss() {
        return hss != null;
    }

    /** The result may complete on any thread. */
    public CompletableFuture<Optional<User>> find(PublicId id) {
        if (id.text().length() > LONGEST_IDENTITY || Requester.ANONYMOUS.is(id.text())) {
            return CompletableFuture.completedFuture(Optional.empty());
        }
        if (hss == null) {
            return CompletableFuture.completedFuture(Optional.of(new User(id.text(), List.of(id.text()))));
        }
        return hss.profile(id)
                .thenApply(profile -> profile.filter(found -> !found.isBarred())
                        .map(found -> new User(
                                found.subscription().defaultId().text(),
                                found.subscription().usableIds().stream()
                                        .map(PublicId::text)
                                        .toList())));
    }

    /**
     * The name that documents give a user whom this URI asks for (RFC 3863 4.1.1). A phone that was given only the
     * node's address knows its contacts at that address, and drops a document about any other.
     */
    public String asAsked(Uri uri) {
        PublicId id = identities.of(uri);
        boolean isAtNodeAddress =
                uri.isSip() && identities.isHome(id) && !uri.host().equalsIgnoreCase(id.domain());
        return isAtNodeAddress ? id.uri().withHostPort(uri.hostPort()).toString() : id.text();
    }

    /** Whether a member of a user's list is served by another network's presence server. */
    public boolean isElsewhere(PublicId member, String listOwner) {
        boolean sharesDomain = hss == null && member.domain().equals(new PublicId(listOwner).domain());
        return !member.isTel() && !identities.isHome(member) && !sharesDomain;
    }

    /** Believes P-Asserted-Identity only from a trusted source (RFC 3325), and From never. */
    public CompletableFuture<Parties> partiesOf(Hop hop) {
        SipRequest request = hop.request();
        List<NameAddress> asserted =
                hop.origin().isTrusted() ? request.addresses(HeaderNames.P_ASSERTED_IDENTITY) : List.of();
        List<PublicId> ids = asserted.stream()
                .map(address -> identities.of(address.uri()))
                .filter(id -> id.text().length() <= LONGEST_IDENTITY)
                .sorted(Comparator.comparing(PublicId::isTel))
                .limit(2)
                .toList();
        PublicId target = identities.of(request.uri());
        boolean withheld = Privacy.withholdsIdentity(request);
        if (ids.isEmpty()) {
            return find(target)
                    .thenApply(
                            user -> new Parties(Requester.ANONYMOUS, null, target.text(), user.orElse(null), withheld));
        }
        String name = displayName(asserted.get(0), request.from());
        return find(ids.get(0)).thenCombine(find(target), (sender, presentity) -> {
            Set<String> all =
                    new LinkedHashSet<>(ids.stream().map(PublicId::text).toList());
            sender.ifPresent(user -> all.addAll(user.identities()));
            return new Parties(
                    new Requester(List.copyOf(all), name),
                    sender.orElse(null),
                    target.text(),
                    presentity.orElse(null),
                    withheld);
        });
    }

    private static String displayName(NameAddress asserted, NameAddress from) {
        String name = asserted.displayName().isEmpty() ? from.displayName() : asserted.displayName();
        return name.codePoints()
                .filter(c -> !Character.isISOControl(c))
                .limit(LONGEST_NAME)
                .collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
                .toString();
    }
}
