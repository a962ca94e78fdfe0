package waypost.pcscf;

import waypost.net.Flow;
import waypost.pcscf.registration.Registration;
import waypost.pcscf.registration.Registry;

/**
 * Which phone a dialog belongs to. It travels in the sealed Record-Route entry.
 *
 * @param flow where the phone was when the entry was made, which still serves once the registration is gone
 */
record PhoneRef(String registrationId, Flow flow) {
    static PhoneRef of(Registration registration) {
        return new PhoneRef(registration.id(), registration.flow());
    }

    /** Reads what {@link #toString} wrote, up to any dot after it. */
    static PhoneRef parse(String text) {
        int dot = text.indexOf('.');
        return new PhoneRef(
                text.substring(0, Registration.ID_LENGTH),
                Flow.fromToken(text.substring(Registration.ID_LENGTH, dot < 0 ? text.length() : dot)));
    }

    /** Where the phone is now: it may have registered again over a new connection, NAT binding or association. */
    PhoneRef current(Registry registry) {
        Registration registration = registry.get(registrationId);
        return registration == null ? this : of(registration);
    }

    boolean sendsOver(Flow arrival, Registry registry) {
        return flow.equals(arrival) || current(registry).flow.equals(arrival);
    }

    @Override
    public String toString() {
        return registrationId + flow.token();
    }
}
