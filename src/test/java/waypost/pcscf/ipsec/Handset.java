package waypost.pcscf.ipsec;

import static waypost.sip.HeaderNames.CONTACT;
import static waypost.sip.HeaderNames.PROXY_REQUIRE;
import static waypost.sip.HeaderNames.REQUIRE;
import static waypost.sip.HeaderNames.VIA;

import java.net.InetSocketAddress;
import java.util.concurrent.atomic.AtomicInteger;
import waypost.server.phone.Account;
import waypost.server.phone.Phone;
import waypost.sip.Header;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.Tokens;
import waypost.testkit.Network;

/** A phone with a SIM and protected ports. It sends from its client port, and listens on its server port. */
final class Handset {
    private static final AtomicInteger SPIS = new AtomicInteger(1000);

    /** The unprotected port. */
    final Phone open;

    final Phone server;
    Phone client;
    String offers;
    SipResponse challenge;

    private final Network network;
    private String agreed;

    Handset(Network network, Account account) {
        this(network, account, network.phone(account).open());
    }

    Handset(Network network, Account account, Phone server) {
        this.network = network;
        open = network.phone(account).open();
        this.server = server;
    }

    /** Picks a new client port and new SPIs, and returns the REGISTER that offers them. */
    SipRequest offer(Phone newClient) {
        int spi = SPIS.getAndAdd(2);
        String ports = ";spi-c=" + spi + ";spi-s=" + (spi + 1) + ";port-c="
                + newClient.address().getPort() + ";port-s=" + server.address().getPort();
        offers = "tls, ipsec-3gpp;alg=hmac-md5-96;ealg=null" + ports + ", ipsec-3gpp; alg=hmac-sha-1-96; ealg=aes-cbc"
                + ports;
        return requiringAgreement(open.registration().request())
                .with(CONTACT, server.contact().bracketed())
                .with(Security.CLIENT, offers);
    }

    /** Takes a first REGISTER to its 401, and returns the answer, not yet sent. */
    SipRequest challenged() {
        Phone newClient = network.phone(open.account()).open();
        SipRequest first = offer(newClient);
        if (client == null) {
            challenge = open.sends(first).receives(401);
        } else {
            sends(first);
            challenge = server.receives(401);
        }
        agreed = challenge.header(Security.SERVER);
        client = newClient.switchesTo(protectedServer());
        server.switchesTo(protectedServer());
        return open.registration().answering(first, challenge);
    }

    SipResponse registers() {
        sends(challenged());
        return server.receives(200);
    }

    Mechanism agreed() {
        return Mechanism.parse(agreed);
    }

    InetSocketAddress protectedServer() {
        return new InetSocketAddress(network.pcscf().sip().getAddress(), agreed().serverPort());
    }

    /** Sends over the association. The responses come to {@link #server}. */
    void sends(SipRequest request) {
        client.sendsRaw(protect(request).encode());
    }

    SipRequest protect(SipRequest request) {
        SipRequest verified = request.has(Security.VERIFY) ? request : request.with(Security.VERIFY, agreed);
        return requiringAgreement(verified)
                .without(VIA)
                .push(new Header(VIA, "SIP/2.0/UDP " + server.hostPort() + ";branch=" + Tokens.branch() + ";rport"));
    }

    private static SipRequest requiringAgreement(SipRequest request) {
        return request.with(REQUIRE, "sec-agree").with(PROXY_REQUIRE, "sec-agree");
    }
}
