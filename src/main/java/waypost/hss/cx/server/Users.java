package waypost.hss.cx.server;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import waypost.diameter.Avp;
import waypost.diameter.Avps;
import waypost.diameter.Base;
import waypost.diameter.DiameterFault;
import waypost.hss.Hss;
import waypost.hss.Location;
import waypost.hss.Subscriber;
import waypost.hss.Subscribers;
import waypost.hss.cx.Cx;
import waypost.identity.Identities;
import waypost.identity.PublicId;
import waypost.net.Cause;
import waypost.net.Refusal;
import waypost.sip.SipSyntaxException;
import waypost.sip.SipText;
import waypost.sip.Uri;

/** Finds the subscriber that a Cx request is about. */
record Users(Hss hss, Subscribers subscribers, Identities identities) {
    /**
     * The subscriber of a UAR, MAR or SAR, if the two identities are theirs and they may register. A name that is only
     * derived from the public identity counts as none: the phone has not named itself yet.
     */
    CompletableFuture<Location> admit(Avps request) {
        String name = request.require(Base.USER_NAME).text();
        PublicId id = Cx.identityIn(request.require(Cx.PUBLIC_IDENTITY), identities);
        return hss.authorize(id, name.equals(Cx.derivedName(id)) ? null : name).exceptionally(failure -> {
            boolean isMismatch = failure.getCause() instanceof Refusal refusal
                    && refusal.failure().code().equals("identities-do-not-match");
            throw new CompletionException(isMismatch && named(name).isEmpty() ? unknown(name) : failure.getCause());
        });
    }

    CompletableFuture<Location> locate(Avp publicIdentity) {
        PublicId id = Cx.identityIn(publicIdentity, identities);
        return hss.locate(id).thenApply(found -> found.orElseThrow(() -> unknown(id.text())));
    }

    /** For a SAR, which may hold either identity alone. */
    CompletableFuture<Location> byEitherIdentity(Avps request) {
        String name = request.text(Base.USER_NAME);
        if (name.isEmpty() || request.find(Cx.PUBLIC_IDENTITY).isPresent()) {
            return locate(request.require(Cx.PUBLIC_IDENTITY)).thenApply(location -> {
                String privateId = location.user().subscription().privateId();
                if (named(name)
                        .filter(other -> !other.privateId().equals(privateId)
                                && !name.equals(Cx.derivedName(
                                        location.user().identity().id())))
                        .isPresent()) {
                    throw new DiameterFault(
                            Cx.IDENTITIES_DONT_MATCH,
                            location.user().identity().id() + " does not belong to " + name + ".");
                }
                return location;
            });
        }
        return locate(Cx.PUBLIC_IDENTITY.of(
                named(name).orElseThrow(() -> unknown(name)).publicIds().get(0)));
    }

    Optional<String> scscfOf(String privateId) {
        return subscribers.get(privateId).map(Subscriber::scscf);
    }

    /** The Server-Name of a request. */
    static String serverIn(Avps request) {
        Avp name = request.require(Cx.SERVER_NAME);
        try {
            if (name.bytes().length <= 255 && Uri.parse(name.text()).isSip()) {
                return name.text();
            }
        } catch (SipSyntaxException e) {
            throw name.invalid("Server-Name is not a SIP URI: " + e.getMessage());
        }
        throw name.invalid("Server-Name is not a SIP URI of at most 255 bytes.");
    }

    /** A private identity is known with and without the home domain. */
    private Optional<Subscriber> named(String name) {
        int at = name.indexOf('@');
        return subscribers
                .get(name)
                .or(() -> subscribers.get(at < 0 ? name + "@" + identities.homeDomain() : name.substring(0, at)));
    }

    private static DiameterFault unknown(String identity) {
        String shown = SipText.excerpt(identity);
        return new DiameterFault(
                Cx.USER_UNKNOWN,
                Cause.of("unknown-user", "No subscriber has the identity " + shown + ".")
                        .fixAt(Cause.Place.SUBSCRIBER, shown));
    }
}
