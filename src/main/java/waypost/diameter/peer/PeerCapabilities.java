package waypost.diameter.peer;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import waypost.diameter.Application;
import waypost.diameter.Avp;
import waypost.diameter.Avps;
import waypost.diameter.Base;
import waypost.diameter.DiameterFault;
import waypost.diameter.DiameterMessage;
import waypost.diameter.Dictionary;
import waypost.diameter.Result;
import waypost.sip.SipText;

/**
 * What a peer says of itself in its CER or CEA. Host-IP-Address is not asked for, since Kamailio sometimes omits it.
 *
 * @param stateId differs after a restart; 0 if the peer gives none
 */
record PeerCapabilities(String host, String realm, String product, Set<Integer> applications, int stateId) {
    private static final int LONGEST_NAME = 255;

    /** Throws {@link DiameterFault} if the message is malformed, or leaves the two nodes nothing to talk about. */
    static PeerCapabilities of(DiameterMessage message, Dictionary dictionary) {
        Avps avps = message.avps();
        Set<Integer> applications = Stream.concat(
                        Stream.of(avps),
                        avps.all(Base.VENDOR_SPECIFIC_APPLICATION_ID).stream().map(Avp::members))
                .flatMap(group -> group.list().stream())
                .filter(avp -> avp.is(Base.AUTH_APPLICATION_ID) || avp.is(Base.ACCT_APPLICATION_ID))
                .map(Avp::number)
                .collect(Collectors.toUnmodifiableSet());
        PeerCapabilities peer = new PeerCapabilities(
                name(avps.require(Base.ORIGIN_HOST)).toLowerCase(Locale.ROOT),
                name(avps.require(Base.ORIGIN_REALM)),
                SipText.excerpt(avps.text(Base.PRODUCT_NAME)),
                applications,
                avps.number(Base.ORIGIN_STATE_ID, 0));
        List<Application> ours = dictionary.applications();
        if (!ours.isEmpty() && ours.stream().noneMatch(peer::offers)) {
            throw new DiameterFault(
                    Result.NO_COMMON_APPLICATION,
                    peer.host + " offers none of this node's applications: "
                            + ours.stream().map(Application::name).collect(Collectors.joining(", ")) + ".");
        }
        return peer;
    }

    static String name(Avp avp) {
        String name = avp.text();
        if (name.isEmpty() || name.length() > LONGEST_NAME || name.chars().anyMatch(c -> c <= ' ' || c > '~')) {
            throw avp.invalid(avp + " does not hold a host name.");
        }
        return name;
    }

    boolean offers(Application application) {
        return applications.contains(application.id()) || applications.contains(Base.RELAY);
    }

    /** PyHSS 1.0 takes each read from its socket for one message, and drops the rest. */
    boolean losesPipelinedRequests() {
        return isProduct("PyHSS");
    }

    boolean isProduct(String word) {
        return !applications.contains(Base.RELAY)
                && product.toLowerCase(Locale.ROOT).contains(word.toLowerCase(Locale.ROOT));
    }
}
