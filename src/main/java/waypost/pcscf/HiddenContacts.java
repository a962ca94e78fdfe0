package waypost.pcscf;

import java.util.List;
import org.jspecify.annotations.Nullable;
import waypost.keys.KeyRing;
import waypost.keys.SivCipher;
import waypost.pcscf.registration.Registration;
import waypost.proxy.NodeAddress;
import waypost.proxy.RoleName;
import waypost.sip.HeaderNames;
import waypost.sip.NameAddress;
import waypost.sip.SipMessage;
import waypost.sip.SipRequest;
import waypost.sip.Uri;

/**
 * Stands the P-CSCF's own address in for the far party's Contact, with the real one in a token. A phone that is shown no
 * Record-Route then still sends its requests here. Feature tags stay as they are.
 */
final class HiddenContacts {

    private static final String PARAMETER = "contact";
    private static final String ANY_USE = "";

    private final NodeAddress address;
    private final SivCipher cipher;

    HiddenContacts(NodeAddress address, KeyRing keys) {
        this.address = address;
        cipher = new SivCipher(keys, "pcscf-contact");
    }

    /** An anonymous caller's token opens only inside its dialog, or the phone could have it decrypted by a REFER. */
    <M extends SipMessage<M>> M hide(M message, PhoneRef phone) {
        if (!message.has(HeaderNames.CONTACT)) {
            return message;
        }
        Uri base = address.uri(RoleName.PCSCF, phone.flow()).withoutParam("lr");
        String scope = phone.anonymity().header() ? message.callId() : ANY_USE;
        return message.withAddresses(
                HeaderNames.CONTACT,
                message.addresses(HeaderNames.CONTACT).stream()
                        .map(contact -> new NameAddress(
                                phone.anonymity().header() ? "" : contact.displayName(),
                                base.withParam(PARAMETER, cipher.seal(phone.registrationId() + contact.uri(), scope)),
                                phone.anonymity().header()
                                        ? contact.params().without("+sip.instance")
                                        : contact.params()))
                        .toList());
    }

    /** Puts back the Contacts that a phone's request names: its target, and where it refers the other party to. */
    SipRequest restore(SipRequest request) {
        String target = open(request);
        SipRequest restored = target == null ? request : request.withUri(uriIn(target));
        String referTo = request.header(HeaderNames.REFER_TO);
        if (referTo == null || !referTo.contains(PARAMETER + '=')) {
            return restored;
        }
        NameAddress referred = NameAddress.parse(referTo);
        String opened = open(referred.uri(), ANY_USE);
        if (opened == null) {
            return restored;
        }
        Uri real = uriIn(opened);
        return restored.withAddresses(
                HeaderNames.REFER_TO,
                List.of(referred.withUri(new Uri(
                        real.scheme(),
                        real.user(),
                        real.host(),
                        real.port(),
                        real.params(),
                        referred.uri().headers()))));
    }

    /** Whether the request's target is a token that only this phone was given. */
    boolean wasGivenTo(PhoneRef phone, SipRequest request) {
        String opened = open(request);
        return opened != null && opened.startsWith(phone.registrationId());
    }

    private @Nullable String open(SipRequest request) {
        String opened = open(request.uri(), ANY_USE);
        return opened == null && request.isInDialog() ? open(request.uri(), request.callId()) : opened;
    }

    private @Nullable String open(Uri uri, String scope) {
        String token = uri.param(PARAMETER);
        SivCipher.Opened opened = token == null ? null : cipher.open(token, scope);
        return opened == null ? null : opened.text();
    }

    private static Uri uriIn(String opened) {
        return Uri.parse(opened.substring(Registration.ID_LENGTH));
    }
}
