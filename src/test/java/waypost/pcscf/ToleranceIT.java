package waypost.pcscf;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static waypost.sip.HeaderNames.CONTACT;
import static waypost.sip.HeaderNames.SERVICE_ROUTE;
import static waypost.sip.HeaderNames.WWW_AUTHENTICATE;
import static waypost.sip.Methods.MESSAGE;
import static waypost.sip.Methods.REGISTER;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import waypost.server.phone.Account;
import waypost.server.phone.Digest;
import waypost.server.phone.Phone;
import waypost.sip.Params;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.Tokens;
import waypost.testkit.Layout;
import waypost.testkit.Network;

/** Requests in the spellings that handsets and softphones use, sent byte for byte. */
class ToleranceIT {
    private static final String REGISTER_TEXT = """
            REGISTER sip:ims.test SIP/2.0
            v: SIP/2.0/UDP $SELF;branch=$BRANCH;rport;keep
            f: <$USER>;tag=r1
            t: $USER
            i: $CALL@$SELF
            CSeq: $CSEQ REGISTER
            Max-Forwards: 70
            Route: <sip:$PROXY;transport=udp;lr>
            m: $CONTACT
            Expires: $EXPIRES
            k: path,
             gruu
            P-Access-Network-Info: 3GPP-E-UTRAN-FDD;utran-cell-id-3gpp=0010100010019B01
            $MORE""";
    private static final String FEATURES =
            "<sip:0x7f3a@$SELF;transport=UDP>;+sip.instance=\"<urn:gsma:imei:35000000-000000-0>\";"
                    + "+g.3gpp.icsi-ref=\"urn%3Aurn-7%3A3gpp-service.ims.icsi.mmtel,urn%3Aurn-7%3A3gpp-service.ims.icsi.oma.cpm.msg\";"
                    + "\n\t+g.3gpp.smsip;audio;q=1.0";

    private final Network network = Layout.ONE_NODE.network();
    private final Phone bob = network.registered("bob");
    private final Phone phone = network.phone(network.subscriber("terse")).open();
    private int sequence;

    @Test
    void compactFoldedHeadersWithNoLengthRegisterForAWeekAndAStarRemovesThem() {
        SipResponse registered = register(FEATURES, 600_000);
        assertThat(registered.header(CONTACT))
                .contains("+g.3gpp.icsi-ref=\"urn%3Aurn-7%3A3gpp-service.ims.icsi.mmtel,");
        bob.messages(phone.identity(), "hello");
        assertThat(phone.receives(MESSAGE).answers(200).request().uri().user()).isEqualTo("0x7f3a");

        register("*", 0);
        phone.messages(bob.identity(), "gone").receives(403);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "X-Nothing: ",
                "Route: <sip:$PROXY;lr>",
                "Route: <sip:$PROXY;transport=udp;lr>\nRoute: $SERVICE",
                "Route: <sip:$PROXY>, <sip:$PROXY;lr=on>, $SERVICE"
            })
    void aRequestIsRelayedWithOrWithoutItsServiceRouteAndUnknownHeadersAreKept(String route) {
        String serviceRoute = register(FEATURES, 600).header(SERVICE_ROUTE);
        send("""
                MESSAGE $BOB SIP/2.0
                v: SIP/2.0/UDP 127.0.0.1:9;branch=$BRANCH;rport
                f: "Ter\\"se, Jr." <$USER>;tag=m1
                t: $BOB
                i: $BRANCH
                cseq:   7   MESSAGE
                $ROUTE
                x-LAB-note: a, b;c="d, e"
                x-LAB-note: é
                c: text/plain

                no length given""".replace("$ROUTE", route).replace("$SERVICE", serviceRoute).replace("$BOB", bob.identity()));

        SipRequest arrived = bob.receives(MESSAGE).answers(200).request();
        assertThat(arrived.toString()).contains("x-LAB-note: a, b;c=\"d, e\"\r\nx-LAB-note: é\r\n");
        assertThat(arrived.from().displayName()).isEqualTo("Ter\"se, Jr.");
        assertThat(arrived.bodyText()).isEqualTo("no length given");
        phone.receives(200);
    }

    /** Answers the challenge with neither qop nor nc. */
    private SipResponse register(String contact, int expires) {
        String text = REGISTER_TEXT.replace("$CONTACT", contact).replace("$EXPIRES", Integer.toString(expires));
        send(text.replace("$MORE", "\n"));
        Params challenge =
                Digest.challenge(phone.receives(401).header(WWW_AUTHENTICATE)).without("qop");
        Account account = phone.account();
        String credentials = Digest.answer(
                challenge, account.user(), account.password().getBytes(UTF_8), REGISTER, "sip:ims.test", 1);
        send(text.replace("$MORE", "Authorization:  " + credentials.replace(", ", ",\n  ") + "\n\n"));
        return phone.receives(200);
    }

    private void send(String text) {
        phone.sendsRaw(text.replace("$SELF", phone.hostPort().toString())
                .replace("$PROXY", network.pcscf().hostPort().toString())
                .replace("$USER", phone.identity())
                .replace("$CALL", phone.account().user())
                .replace("$BRANCH", Tokens.branch())
                .replace("$CSEQ", Integer.toString(++sequence))
                .replace("\n", "\r\n")
                .getBytes(UTF_8));
    }
}
