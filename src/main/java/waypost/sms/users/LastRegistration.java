package waypost.sms.users;

import java.util.List;
import waypost.identity.PublicId;

/**
 * What a user's latest registration showed. It outlasts that registration, so that an absent handset is known as one.
 *
 * @param identities the default one first
 * @param scscf the URI of the S-CSCF that told of it, or empty
 */
public record LastRegistration(List<PublicId> identities, Devices devices, String scscf) {}
