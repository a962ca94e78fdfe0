package waypost.sms;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import waypost.net.Addresses;
import waypost.net.Flow;
import waypost.net.Transport;
import waypost.proxy.Hop;
import waypost.proxy.Node;
import waypost.proxy.RoleName;
import waypost.sip.HeaderNames;
import waypost.sip.HostPort;
import waypost.sip.Methods;
import waypost.sip.NameAddress;
import waypost.sip.Params;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.Tokens;
import waypost.sip.Uri;
import waypost.sms.pdu.RpMessage;
import waypost.sms.pdu.SmsAddress;
import waypost.sms.queue.Delivery;
import waypost.sms.users.Devices;

/** Writes the gateway's own MESSAGE requests (TS 24.341 5.3.3.4), and sends them into the network. */
final class MessageSender {
    static final String IN_REPLY_TO = "In-Reply-To";
    static final String PLAIN_TEXT = "text/plain";

    private static final String ACCEPT_CONTACT = "Accept-Contact";
    private static final String DISPOSITION = "Request-Disposition";
    private static final DateTimeFormatter DATE = DateTimeFormatter.ofPattern(
                    "EEE, dd MMM yyyy HH:mm:ss 'GMT'", Locale.ENGLISH)
            .withZone(ZoneOffset.UTC);

    private final Node node;
    private final SmsAddress centre;
    private final HostPort domain;
    /** A phone sends its RP-ACK to P-Asserted-Identity or to From, so both are this. */
    private final NameAddress self;

    MessageSender(Node node, SmsAddress centre) {
        this.node = node;
        this.centre = centre;
        domain = new HostPort(node.domain(), HostPort.NO_PORT);
        self = NameAddress.of(Uri.sip(RoleName.SMS.user(), domain));
    }

    /** The URI of the S-CSCF that a request came through: the one that it would go back to, or else its source. */
    static String scscfOf(Hop hop) {
        NameAddress back = hop.request().address(HeaderNames.ROUTE);
        if (back != null && back.uri().isSip()) {
            String transport = back.uri().param("transport");
            Uri bare = back.uri().withParams(Params.NONE);
            return (RoleName.of(bare) == RoleName.SCSCF ? bare : bare.withUser(""))
                    .withParams(transport == null ? Params.NONE : Params.NONE.with("transport", transport))
                    .toString();
        }
        Flow flow = hop.origin().flow();
        return flow == null
                ? ""
                : "sip:" + Addresses.hostPort(flow.remote())
                        + (flow.transport() == Transport.UDP
                                ? ""
                                : ";transport=" + flow.transport().parameter());
    }

    /** Answers a phone's PDU with another. It goes to all of the user's handsets, as no header says which one sent. */
    void report(Hop answered, Uri user, byte[] pdu, String description) {
        report(answered, forHandset(user, Tokens.callId(), pdu), description);
    }

    private void report(Hop answered, SipRequest bare, String description) {
        String callId = answered.request().callId();
        node.trace().link(callId, bare.callId());
        SipRequest report = bare.with(IN_REPLY_TO, callId).with(DISPOSITION, "fork");
        send(report, scscfOf(answered), description, response -> {
            if (response.status() == 480 && report.has(ACCEPT_CONTACT)) {
                report(
                        answered,
                        report.without(ACCEPT_CONTACT).with(HeaderNames.CALL_ID, Tokens.callId()),
                        "The phone may send SMS without registering for it, so the report goes to any device.");
            }
        });
    }

    void deliver(Delivery delivery, String scscf, Consumer<SipResponse> outcome) {
        Uri recipient = Uri.parse(delivery.recipient());
        String callId = delivery.id().callId();
        if (!delivery.isText()) {
            SipRequest message = forHandset(recipient, callId, delivery.pdu(centre));
            send(
                    message.with(DISPOSITION, "no-fork"),
                    scscf,
                    "The SMS gateway sends " + delivery.describePdu() + ".",
                    outcome);
            return;
        }
        SipRequest message = message(recipient, senderOf(delivery), callId)
                .with("Date", DATE.format(delivery.acceptedAt()))
                .withBody(PLAIN_TEXT + ";charset=UTF-8", delivery.text().getBytes(UTF_8));
        send(message, scscf, recipient + " has no handset that takes SMS, so the message goes as text.", outcome);
    }

    /** From is a SIP URI, which every softphone can show and answer. A number is asserted as well. */
    private List<NameAddress> senderOf(Delivery delivery) {
        SmsAddress originator = delivery.originator();
        String number = originator.toString().replace("#", "%23");
        List<NameAddress> identities = new ArrayList<>();
        if (delivery.sender().startsWith("sip:")) {
            identities.add(NameAddress.of(Uri.parse(delivery.sender())));
        } else if (originator.isName()) {
            identities.add(new NameAddress(originator.value(), self.uri(), Params.NONE));
        } else {
            identities.add(NameAddress.of(Uri.sip(number, domain).withParam("user", "phone")));
        }
        if (!originator.isName() && number.startsWith("+")) {
            identities.add(NameAddress.of(Uri.parse("tel:" + number)));
        }
        return identities;
    }

    private SipRequest forHandset(Uri user, String callId, byte[] pdu) {
        return message(user, List.of(self), callId)
                .with(ACCEPT_CONTACT, "*;" + Devices.SMS_OVER_IP + ";require;explicit")
                .withBody(RpMessage.MEDIA_TYPE, pdu);
    }

    private static SipRequest message(Uri user, List<NameAddress> sender, String callId) {
        return SipRequest.of(
                        Methods.MESSAGE,
                        user,
                        sender.get(0).withParam("tag", Tokens.tag()),
                        NameAddress.of(user),
                        callId,
                        1)
                .withAddresses(HeaderNames.P_ASSERTED_IDENTITY, sender);
    }

    /** An I-CSCF on this node knows the way best. With no S-CSCF to go by, the home domain's is looked up. */
    private void send(SipRequest request, String scscf, String description, Consumer<SipResponse> outcome) {
        Uri entry = node.runs(RoleName.ICSCF)
                ? node.uri(RoleName.ICSCF)
                : scscf.isEmpty() ? Uri.sip(RoleName.ICSCF.user(), domain) : Uri.parse(scscf);
        node.trace().decision(request.callId(), node.lane(RoleName.SMS), description);
        node.send(RoleName.SMS, request.push(HeaderNames.ROUTE, entry.withParam("lr", null)), outcome);
    }
}
