package waypost.scscf.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import waypost.dialog.SubscriptionStates;
import waypost.hss.PublicIdentity;
import waypost.hss.Subscription;
import waypost.net.Refusal;
import waypost.proxy.Hop;
import waypost.scscf.binding.Binding;
import waypost.scscf.binding.Registration;
import waypost.sip.HeaderNames;
import waypost.sip.Methods;
import waypost.sip.SipRequest;

/**
 * Ties a phone's subscription to the registration and the identities that it was made with. The notifier may be another
 * network's, and hear of no change here, so the S-CSCF stops its NOTIFYs. The grant is sealed into Record-Route, and so
 * outlasts a restart; it is hashed with the Call-ID, so that it links no two dialogs.
 */
final class SubscriptionGrants {
    private SubscriptionGrants() {}

    /** @param bindingId empty for any of the user's contacts */
    static String of(String callId, String bindingId, Subscription user) {
        StringBuilder text = new StringBuilder(callId).append(' ').append(bindingId);
        for (PublicIdentity identity : user.identities()) {
            if (!identity.barred()) {
                text.append(' ').append(identity.id().text());
            }
        }
        return Long.toHexString(
                UUID.nameUUIDFromBytes(text.toString().getBytes(UTF_8)).getLeastSignificantBits());
    }

    static boolean stands(String grant, String callId, @Nullable Registration registration) {
        List<Binding> contacts = registration == null ? List.of() : Registration.ordinary(registration.bindings());
        if (registration == null || contacts.isEmpty()) {
            return false;
        }
        for (Binding binding : contacts) {
            if (grant.equals(of(callId, binding.id(), registration.user()))) {
                return true;
            }
        }
        return grant.equals(of(callId, "", registration.user()));
    }

    /** Lets a subscription whose grant is void do nothing but end. Its phone is told to subscribe again (RFC 6665 4.1.3). */
    static void windDown(Hop hop, SipRequest request, boolean isFromPhone) {
        if (isFromPhone && request.is(Methods.SUBSCRIBE) && "0".equals(request.header(HeaderNames.EXPIRES))) {
            hop.forward(request);
        } else if (isFromPhone || !request.is(Methods.NOTIFY)) {
            throw voided();
        } else if (SubscriptionStates.isTerminated(request)) {
            hop.forward(withoutState(request));
        } else {
            hop.forward(
                    withoutState(request).with(HeaderNames.SUBSCRIPTION_STATE, "terminated;reason=deactivated"),
                    (response, fork) -> {
                        if (response.isFinal()) {
                            hop.refuse(voided());
                        }
                    });
        }
    }

    private static SipRequest withoutState(SipRequest notify) {
        return notify.without(HeaderNames.CONTENT_TYPE)
                .without("Content-Encoding")
                .withBody(new byte[0]);
    }

    private static Refusal voided() {
        return new Refusal(
                481,
                "subscription-outlived-registration",
                "The registration or the identities that this subscription was made with are gone, so it has ended.");
    }
}
