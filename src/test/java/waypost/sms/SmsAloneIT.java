package waypost.sms;

import static org.assertj.core.api.Assertions.assertThat;
import static waypost.sip.Methods.MESSAGE;

import org.junit.jupiter.api.Test;
import waypost.server.launch.NodeProcess;
import waypost.server.phone.Account;
import waypost.server.phone.Phone;
import waypost.sip.SipRequest;
import waypost.testkit.Housekeeping;
import waypost.testkit.Nodes;
import waypost.testkit.tools.Kamailio;

/** The gateway with no HSS and no setting of its own, behind someone else's S-CSCF. */
class SmsAloneIT {
    /**
     * A registrar that acts as an S-CSCF with the manual's criteria. Users are known by their numbers, and it answers
     * 404 for one who is not registered. Its third-party REGISTER holds the phone's own.
     */
    private static final String SCRIPT = """
            loadmodule "tm.so"
            loadmodule "sl.so"
            loadmodule "rr.so"
            loadmodule "pv.so"
            loadmodule "textops.so"
            loadmodule "usrloc.so"
            loadmodule "registrar.so"
            loadmodule "uac.so"
            modparam("rr", "append_fromtag", 1)
            request_route {
                if (is_method("REGISTER")) {
                    $uac_req(method) = "REGISTER";
                    $uac_req(ruri) = "sip:%1$s";
                    $uac_req(furi) = "sip:%2$s";
                    $uac_req(turi) = $tu;
                    $uac_req(hdrs) = "Contact: <sip:%2$s>\\r\\nExpires: 600\\r\\nContent-Type: message/sip\\r\\n";
                    $uac_req(body) = $mb;
                    save("location");
                    uac_req_send();
                    exit;
                }
                remove_hf("Route");
                if ($sp != %3$d) {
                    append_hf("P-Asserted-Identity: <$fu>\\r\\n");
                    append_hf("Route: <sip:%1$s;lr>, <sip:odi@%2$s;lr>\\r\\n");
                    $du = "sip:%1$s";
                } else {
                    $ru = "sip:" + $rU + "@operator.test";
                    if (!lookup("location")) {
                        sl_send_reply("404", "Not Found");
                        exit;
                    }
                }
                t_relay();
            }
            """;

    private final String phones = Nodes.newAddress();
    private final Kamailio scscf = new Kamailio(Nodes.newAddress());

    private Phone phone(String number) {
        return Phone.of(Account.of(number, "operator.test").alsoKnownAs("tel:" + number))
                .at(phones)
                .through(scscf.address())
                .whenOpened(Housekeeping::closeLater)
                .open();
    }

    @Test
    void handsetsAndASoftphoneExchangeTextsBehindKamailio() {
        NodeProcess gateway = Nodes.node("sms-alone")
                .set("roles", "sms")
                .set("domain", "operator.test")
                .set("peers.nodes", scscf.hostPort())
                .start();
        scscf.start(SCRIPT.formatted(
                gateway.hostPort(), scscf.hostPort(), gateway.sip().getPort()));
        Fates fates = new Fates(gateway.api());
        Handset anna = new Handset(phone("+4930555001")).registers();
        Handset ben = new Handset(phone("+4930555002"));
        Phone softphone = phone("+4930555003");

        assertThat(anna.submits("21", Handset.address(ben.number()), Handset.ucs2("Grüße")))
                .startsWith("03");
        anna.texts("+4930555003", "Hi😀");
        fates.become(ben.number(), "reason", "tel:+4930555002 could not be reached (404).");
        fates.become("+4930555003", "reason", "tel:+4930555003 could not be reached (404).");
        ben.registers();
        assertThat(ben.receives().holds("Grüße").isAcknowledged().tpdu()).contains(Handset.address(anna.number()));
        assertThat(anna.receives().isAcknowledged().tpdu()).startsWith("06").endsWith("00");

        softphone.registers();
        SipRequest text = softphone.receives(MESSAGE).answers(200).request();
        assertThat(text.bodyText()).isEqualTo("Hi😀");
        softphone.messages(text.from().uri().toString(), "да").receives(202);
        anna.receives().holds("да").isAcknowledged();

        anna.phone().messages(softphone.identity(), "as it is");
        softphone.receives(MESSAGE).answers(486);
        anna.phone().receives(486);
        Tshark.decodesEveryPdu();
    }
}
