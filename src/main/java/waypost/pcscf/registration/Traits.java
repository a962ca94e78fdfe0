package waypost.pcscf.registration;

import java.util.List;
import java.util.stream.Stream;
import waypost.auth.Credentials;
import waypost.auth.DigestAlgorithm;
import waypost.net.Addresses;
import waypost.net.Flow;
import waypost.sip.NameAddress;
import waypost.sip.SipRequest;

/**
 * What a REGISTER shows of how its phone's media must be treated.
 *
 * @param isBehindNat whether it came from another address than its Via or Contact names
 * @param isHandset whether it has a SIM, or the feature tag of 3GPP services
 */
public record Traits(boolean isBehindNat, boolean isHandset) {

    public static final Traits NONE = new Traits(false, false);

    /** {@code earlier} are its user's registrations over the flow: some phones learn their public address, and then name that. */
    public static Traits of(SipRequest register, Flow flow, List<Registration> earlier) {
        List<NameAddress> contacts = Contacts.of(register);
        boolean namesOther = Stream.concat(
                        Stream.of(register.topVia().sentBy().host()),
                        contacts.stream().map(contact -> contact.uri().host()))
                .map(Addresses::literal)
                .anyMatch(named -> named != null && !named.equals(flow.remote().getAddress()));
        Credentials credentials = Credentials.in(register, "");
        return new Traits(
                namesOther || earlier.stream().anyMatch(known -> known.traits().isBehindNat()),
                contacts.stream().anyMatch(contact -> contact.params().has("+g.3gpp.icsi-ref"))
                        || (credentials != null && credentials.algorithm() == DigestAlgorithm.AKA_V1_MD5)
                        || earlier.stream().anyMatch(known -> known.traits().isHandset()));
    }
}
