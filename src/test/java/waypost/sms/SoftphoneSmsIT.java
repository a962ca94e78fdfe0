package waypost.sms;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import waypost.net.Transport;
import waypost.server.phone.Account;
import waypost.testkit.Layout;
import waypost.testkit.Network;
import waypost.testkit.tools.Baresip;
import waypost.testkit.tools.Linphone;
import waypost.testkit.tools.Tone;

class SoftphoneSmsIT {
    private final Network network = Layout.ONE_NODE.network();
    private final Handset handset = Handset.registered(network, "handset");
    private final Account account = network.subscriber("softphone");
    private final String number = account.publicIds().get(1).substring("tel:".length());

    private void handsetSendsALongText() {
        handset.submits("41", Handset.address(number), "00100500032A0201A061391DF4769741");
        handset.submits("41", Handset.address(number), "080C0500032A0202" + "044FD83DDE00");
    }

    private void handsetReceives(String text) {
        assertThat(Tshark.read(
                        List.of(handset.receives().isAcknowledged().request()), "gsm_sms.tp-oa", "gsm_sms.sms_text"))
                .containsExactly(number.substring(1) + "|" + text);
        new Fates(network.api()).become(account.uri().toString(), "state", "delivered", "delivered", "delivered");
    }

    @Test
    void baresipExchangesTextsWithAHandset() {
        Baresip baresip = new Baresip(
                account,
                network.pcscf(),
                Transport.UDP,
                new Tone(440),
                handset.phone().identity());

        handsetSendsALongText();
        baresip.program().prints("(?s)From: <" + handset.phone().identity() + ">.*Part one я😀.*200 OK");
        baresip.command("/message 5 € [ok]");
        handsetReceives("5 € [ok]");
    }

    @Test
    void linphoneExchangesTextsWithAHandset() {
        Linphone linphone = new Linphone(account, network.pcscf(), Transport.UDP, new Tone(440));

        handsetSendsALongText();
        linphone.program().prints("Message received from " + handset.phone().identity() + ": Part one я😀");
        linphone.command("chat sip:" + handset.number() + "@" + network.domain() + " Hi @ 5");
        handsetReceives("Hi @ 5");
    }
}
