package waypost.server.phone;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.function.UnaryOperator;
import waypost.sip.CSeq;
import waypost.sip.HeaderNames;
import waypost.sip.Methods;
import waypost.sip.NameAddress;
import waypost.sip.Params;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.SipText;
import waypost.sip.Tokens;
import waypost.sip.Uri;

/** A phone's REGISTER requests, which share a Call-ID, and what the last 200 gave it. */
public final class Registration {
    /** A first challenge, one after resynchronisation, and one after a stale nonce. */
    private static final int MOST_CHALLENGES = 3;

    private final Phone phone;
    private final String callId = Tokens.callId();
    private final String tag = Tokens.tag();
    private final Usim sim = new Usim();
    private long sequence;
    private String algorithm = "";
    private String username;
    private volatile List<String> serviceRoute = List.of();

    Registration(Phone phone, Account account) {
        this.phone = phone;
        this.username = account.privateId();
    }

    public String callId() {
        return callId;
    }

    public List<String> serviceRoute() {
        return serviceRoute;
    }

    /** The card's state, for an account with a SIM. */
    public Usim sim() {
        return sim;
    }

    /** Answers only challenges with this algorithm, in place of the first offered. */
    public Registration using(String wantedAlgorithm) {
        algorithm = wantedAlgorithm;
        return this;
    }

    /** Gives this user name in place of the private identity. */
    public Registration as(String otherUsername) {
        username = otherUsername;
        return this;
    }

    /** The next REGISTER, not yet sent. A SIM's names its private identity (TS 24.229 5.1.1.2.2); others have no Authorization. */
    public SipRequest request() {
        Account account = phone.account();
        NameAddress self = NameAddress.of(account.uri());
        Uri registrar = Uri.parse("sip:" + account.domain());
        SipRequest request = SipRequest.of(
                        Methods.REGISTER, registrar, self.withParam("tag", tag), self, callId, ++sequence)
                .with(HeaderNames.CONTACT, phone.contact().bracketed())
                .with(HeaderNames.EXPIRES, "3600")
                .with(HeaderNames.SUPPORTED, "path");
        return account.secret() instanceof Account.Sim ? withEmptyCredentials(request) : request;
    }

    /** Names the private identity, with an empty nonce and response. */
    public SipRequest withEmptyCredentials(SipRequest request) {
        return request.with(
                HeaderNames.AUTHORIZATION,
                "Digest username=" + SipText.quote(username) + ", realm="
                        + SipText.quote(phone.account().domain()) + ", nonce=\"\", uri=\"" + request.uri()
                        + "\", response=\"\"");
    }

    /** The same request with the next CSeq and the answer to a 401, not yet sent. */
    public SipRequest answering(SipRequest challenged, SipResponse unauthorized) {
        Params challenge = unauthorized.headers(HeaderNames.WWW_AUTHENTICATE).stream()
                .map(header -> Digest.challenge(header.value()))
                .filter(offer -> algorithm.isEmpty() || algorithm.equalsIgnoreCase(offer.get("algorithm")))
                .findFirst()
                .orElseThrow(
                        () -> phone.mailbox().failure("found no " + algorithm + " challenge in:\n" + unauthorized));
        String uri = challenged.uri().toString();
        String credentials = phone.account().secret() instanceof Account.Sim keys
                ? sim.answer(keys, challenge, username, uri)
                : Digest.answer(
                        challenge, username, phone.account().password().getBytes(UTF_8), Methods.REGISTER, uri, 1);
        sequence = Math.max(sequence, challenged.cseq().number()) + 1;
        return challenged
                .without(HeaderNames.VIA)
                .with(HeaderNames.CSEQ, new CSeq(sequence, Methods.REGISTER).toString())
                .with(HeaderNames.AUTHORIZATION, credentials);
    }

    /** Sends one REGISTER and waits for its final response, keeping the Service-Route of a 200. */
    public SipResponse send(SipRequest request) {
        SipResponse response = phone.sends(request).receivesFinal();
        if (response.isSuccess() && response.has(HeaderNames.SERVICE_ROUTE)) {
            serviceRoute = response.values(HeaderNames.SERVICE_ROUTE);
        }
        return response;
    }

    /** Sends an edited REGISTER, answers its challenges, and returns the last response, whatever it is. */
    public SipResponse attempt(UnaryOperator<SipRequest> edit) {
        SipRequest request = edit.apply(request());
        SipResponse response = send(request);
        for (int challenges = 0; response.status() == 401 && challenges < MOST_CHALLENGES; challenges++) {
            response = send(answering(request, response));
        }
        return response;
    }
}
