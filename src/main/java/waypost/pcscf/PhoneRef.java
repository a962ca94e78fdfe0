package waypost.pcscf;

import waypost.net.Flow;
import waypost.pcscf.registration.Registration;
import waypost.pcscf.registration.Registry;

/**
 * Which phone a dialog belongs to. It travels in the sealed Record-Route entry.
 *
 * @param flow where the phone was when the entry was made, which still serves once the registration is gone
 * @param anonymity what the phone is not shown of the other party
 */
record PhoneRef(String registrationId, Flow flow, Anonymity anonymity) {

    private static final char BEFORE_ANONYMITY = '~';

    static PhoneRef of(Registration registration) {
        return of(registration, Anonymity.NONE);
    }

    static PhoneRef of(Registration registration, Anonymity anonymity) {
        return new PhoneRef(registration.id(), registration.flow(), anonymity);
    }

    /** Reads what {@link #toString} wrote, up to any dot after it. */
    static PhoneRef parse(String text) {
        int dot = text.indexOf('.');
        String rest = text.substring(Registration.ID_LENGTH, dot < 0 ? text.length() : dot);
        int mark = rest.indexOf(BEFORE_ANONYMITY);
        return new PhoneRef(
                text.substring(0, Registration.ID_LENGTH),
                Flow.fromToken(mark < 0 ? rest : rest.substring(0, mark)),
                mark < 0 ? Anonymity.NONE : Anonymity.parse(rest.substring(mark + 1)));
    }

    /** Where the phone is now: it may have registered again over a new connection, NAT binding or association. */
    PhoneRef current(Registry registry) {
        Registration registration = registry.get(registrationId);
        return registration == null ? this : of(registration, anonymity);
    }

    boolean sendsOver(Flow arrival, Registry registry) {
        return flow.equals(arrival) || current(registry).flow.equals(arrival);
    }

    /** Whether a request that has proved to know this phone's secret may arrive so. */
    boolean maySendOver(Flow arrival, Registry registry) {
        return sendsOver(arrival, registry) || SecondFlows.isBeside(current(registry).flow, arrival);
    }

    @Override
    public String toString() {
        String letters = anonymity.letters();
        return registrationId + flow.token() + (letters.isEmpty() ? "" : BEFORE_ANONYMITY + letters);
    }
}
