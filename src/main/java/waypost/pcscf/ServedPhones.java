package waypost.pcscf;

import org.jspecify.annotations.Nullable;
import waypost.dialog.Dialogs;
import waypost.media.MediaPolicy;
import waypost.media.bearer.ServedPhone;
import waypost.pcscf.registration.Registration;
import waypost.pcscf.registration.Registry;
import waypost.sip.SipRequest;

/** Tells the PDF whose call a request belongs to, and how to end that call when its bearer is lost. */
record ServedPhones(Registry registry, Dialogs dialogs, ServiceCalls services, MediaPolicy media) {
    /** Null where no bearers are reserved. */
    @Nullable
    ServedPhone of(PhoneRef phone, SipRequest request) {
        if (!media.reservesBearers()) {
            return null;
        }
        Registration registration = registry.get(phone.registrationId());
        String service = request.isInDialog() ? null : services.serviceOf(request);
        String callId = request.callId();
        return new ServedPhone(
                phone.flow().remote().getAddress(),
                registration == null
                        ? "sip:anonymous@anonymous.invalid"
                        : registration.defaultIdentity().id().text(),
                service != null && ServiceCalls.isEmergency(service),
                why -> dialogs.releaseCall(phone.registrationId(), callId, why));
    }
}
