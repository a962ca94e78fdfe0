package waypost.flows;

import static org.assertj.core.api.Assertions.assertThat;
import static waypost.sip.HeaderNames.P_ASSERTED_IDENTITY;
import static waypost.sip.Methods.MESSAGE;
import static waypost.sip.Methods.NOTIFY;
import static waypost.sip.Methods.OPTIONS;
import static waypost.sip.Methods.REFER;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import waypost.server.phone.Call;
import waypost.server.phone.Dialog;
import waypost.server.phone.Edits;
import waypost.server.phone.Incoming;
import waypost.server.phone.Outgoing;
import waypost.sip.HeaderNames;
import waypost.sip.Methods;
import waypost.sip.SipRequest;

class StandaloneRequestFlowIT extends OnBothLayouts {
    @Test
    void aMessageArrivesWithItsTextAndAnAssertedSender() {
        String text = "Grüße, 你好 <b>&amp;</b>\r\n\r\nsecond paragraph";
        Outgoing sent = alice.messages(bob.identity(), text);
        SipRequest message = bob.receives(MESSAGE).answers(200).request();
        sent.receives(200);

        assertThat(message.bodyText()).isEqualTo(text);
        assertThat(uris(message, P_ASSERTED_IDENTITY)).isEqualTo(alice.account().publicIds());
        assertThat(message.has(HeaderNames.RECORD_ROUTE)).isFalse();
    }

    @Test
    void aBinaryBodyAndAnUnknownHeaderPassUnchanged() {
        byte[] everyByte = new byte[256];
        IntStream.range(0, everyByte.length).forEach(i -> everyByte[i] = (byte) i);
        String odd = "a=\"b, c\" ;D=%41";

        alice.sends(
                MESSAGE,
                bob.identity(),
                request ->
                        request.withBody("application/vnd.3gpp.sms", everyByte).with("X-Lab", odd));
        SipRequest message = bob.receives(MESSAGE).answers(202).request();
        alice.receives(202);

        assertThat(message.body()).isEqualTo(everyByte);
        assertThat(message.header("X-Lab")).isEqualTo(odd);
    }

    @Test
    void anInviteMayCarryABodyThatIsNotSdp() {
        String body = "<ussd-data><ussd-string>*135#</ussd-string></ussd-data>";
        Call call = Call.plain(alice.invites(bob.identity(), Edits.body("application/vnd.3gpp.ussd+xml", body)), bob);

        assertThat(call.invite().bodyText()).isEqualTo(body);
        call.callerHangsUp();
    }

    @Test
    void optionsReachesTheOtherPhone() {
        Outgoing sent = alice.sends(OPTIONS, bob.identity(), Edits.none());
        bob.receives(OPTIONS).answers(200, Edits.header(HeaderNames.ALLOW, "INVITE, BYE"));

        assertThat(sent.receives(200).header(HeaderNames.ALLOW)).isEqualTo("INVITE, BYE");
    }

    @Test
    void aReferOutsideACallFormsADialogForItsNotify() {
        Outgoing refer = alice.sends(REFER, bob.identity(), Edits.header(HeaderNames.REFER_TO, "<sip:carol@ims.test>"));
        Dialog atBob = bob.receives(REFER).answers(202).dialog();
        refer.receives(202);

        Outgoing notify =
                atBob.sends(NOTIFY, Edits.header(HeaderNames.SUBSCRIPTION_STATE, "terminated;reason=noresource"));
        refer.dialog().receives(NOTIFY).answers(200);
        notify.receives(200);
    }

    @Test
    void aNotifyMayOvertakeThe200ToItsSubscribe() {
        Outgoing subscribe = alice.subscribes(bob.identity(), "conference", Edits.none());
        Incoming atBob = bob.receives(Methods.SUBSCRIBE);

        Outgoing notify =
                atBob.dialog().sends(NOTIFY, Edits.header(HeaderNames.SUBSCRIPTION_STATE, "active;expires=600"));
        Dialog atAlice = alice.receives(NOTIFY).answers(200).dialog();
        notify.receives(200);
        atBob.answers(200, Edits.header(HeaderNames.EXPIRES, "600"));
        subscribe.receives(200);

        Outgoing refresh = atAlice.sends(Methods.SUBSCRIBE, Edits.header(HeaderNames.EXPIRES, "0"));
        atBob.dialog().receives(Methods.SUBSCRIBE).answers(200, Edits.header(HeaderNames.EXPIRES, "0"));
        refresh.receives(200);
    }
}
