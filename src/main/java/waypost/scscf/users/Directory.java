package waypost.scscf.users;

import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import waypost.gruu.Gruus;
import waypost.hss.Hss;
import waypost.hss.PublicIdentity;
import waypost.hss.Subscription;
import waypost.hss.UserProfile;
import waypost.identity.Identities;
import waypost.identity.PublicId;
import waypost.net.Cause;
import waypost.net.Refusal;
import waypost.proxy.RoleName;
import waypost.sip.SipRequest;
import waypost.sip.Uri;

/** Finds the subscriber behind a URI, in any of its spellings. */
public record Directory(Hss hss, Identities identities, Gruus gruus) {
    /** The same directory, for the sake of one request. */
    public Directory about(SipRequest request) {
        return new Directory(hss.askedBy(RoleName.SCSCF, request), identities, gruus);
    }

    public String domain() {
        return identities.homeDomain();
    }

    public PublicId idOf(Uri uri) {
        return identities.of(gruus.identityOf(uri));
    }

    /** Fails with 404 unless the URI is a subscriber's who may be called (TS 24.229 5.4.3.3). */
    public CompletableFuture<UserProfile> callee(Uri uri) {
        PublicId id = idOf(uri);
        return hss.serve(id).thenApply(found -> {
            UserProfile user =
                    found.orElseThrow(() -> refusal(404, "unknown-callee", id, "is not a subscriber's identity."));
            if (user.isBarred()) {
                throw refusal(404, "callee-barred", user.identity().id(), "is barred, so it cannot be called.");
            }
            return user;
        });
    }

    /** Fails with 403 unless the URI is a subscriber's who may call (TS 24.229 5.4.3.2). */
    public CompletableFuture<UserProfile> caller(Uri uri) {
        PublicId id = identities.of(uri);
        return hss.serve(id).thenApply(found -> {
            UserProfile user =
                    found.orElseThrow(() -> refusal(403, "unknown-caller", id, "is not a subscriber's identity."));
            if (user.isBarred()) {
                throw refusal(403, "caller-barred", user.identity().id(), "is barred, so it cannot call.");
            }
            return user;
        });
    }

    /** Whether a URI names one of a subscriber's identities. */
    public boolean belongsTo(Uri uri, Subscription user) {
        return named(uri, user).findAny().isPresent();
    }

    /** Whether a URI names an identity of the subscriber that is not barred. */
    public boolean mayAssert(Uri uri, Subscription user) {
        return named(uri, user).anyMatch(identity -> !identity.barred());
    }

    private Stream<PublicIdentity> named(Uri uri, Subscription user) {
        PublicId id = idOf(uri);
        String number = identities.numberKey(id);
        return user.identities().stream()
                .filter(own ->
                        own.id().equals(id) || (number != null && number.equals(identities.numberKey(own.id()))));
    }

    /** The canonical forms of a URI, which Request-URI triggers are tried on too. */
    public List<String> aliasesOf(Uri uri) {
        PublicId id = idOf(uri);
        PublicId number = identities.asNumber(id);
        if (number == null) {
            return List.of(id.text());
        }
        String digits = new PublicId(Objects.requireNonNullElse(identities.numberKey(id), number.text())).user();
        return Stream.of(digits, number.user())
                .distinct()
                .flatMap(form -> Stream.of(form, "tel:" + form, "sip:" + form + "@" + domain() + ";user=phone"))
                .toList();
    }

    private static Refusal refusal(int status, String code, PublicId id, String predicate) {
        return new Refusal(status, Cause.of(code, id + " " + predicate).fixAt(Cause.Place.SUBSCRIBER, id.text()));
    }
}
