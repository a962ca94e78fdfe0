package waypost.mmtel;

import static org.assertj.core.api.Assertions.assertThat;
import static waypost.sip.Methods.BYE;
import static waypost.sip.Methods.INVITE;
import static waypost.sip.Methods.NOTIFY;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import waypost.server.launch.NodeProcess;
import waypost.server.phone.Call;
import waypost.server.phone.Edits;
import waypost.server.phone.Outgoing;
import waypost.server.phone.Phone;
import waypost.testkit.CallServicesApi;
import waypost.testkit.Curl;
import waypost.testkit.Network;
import waypost.testkit.Nodes;
import waypost.testkit.tools.Kamailio;

/** The server alone, with no HSS, behind another vendor's S-CSCF. */
class BehindKamailioIT {
    private static final String DOMAIN = "operator.test";

    /** It stands for a registrar and an S-CSCF whose criteria send each request to the server, once for each side. */
    private static final String SCRIPT = """
            loadmodule "tm.so"
            loadmodule "sl.so"
            loadmodule "rr.so"
            loadmodule "pv.so"
            loadmodule "textops.so"
            loadmodule "siputils.so"
            loadmodule "usrloc.so"
            loadmodule "registrar.so"
            request_route {
                if (is_method("CANCEL")) {
                    if (t_check_trans()) {
                        t_relay();
                    }
                    exit;
                }
                if (has_totag()) {
                    if (loose_route() || !is_method("ACK") || t_check_trans()) {
                        t_relay();
                    }
                    exit;
                }
                if (is_method("REGISTER")) {
                    save("location");
                    exit;
                }
                $var(from) = "phone";
                if (is_present_hf("Route")) {
                    $var(from) = $(hdr(Route){nameaddr.uri}{uri.user});
                }
                record_route();
                remove_hf("Route");
                remove_hf("P-Served-User");
                if ($var(from) == "phone") {
                    append_hf("P-Asserted-Identity: <$fu>\\r\\nP-Served-User: <$fu>;sescase=orig;regstate=reg\\r\\n");
                    $var(back) = "orig";
                } else if ($var(from) != $rU) {
                    append_hf("P-Served-User: <sip:$rU@$rd>;sescase=term;regstate=reg\\r\\n");
                    $var(back) = $rU;
                } else {
                    if (!lookup("location")) {
                        sl_send_reply("480", "Not registered");
                        exit;
                    }
                    t_relay();
                    exit;
                }
                append_hf("Route: <sip:%1$s;lr>, <sip:$var(back)@%2$s;lr>\\r\\n");
                $du = "sip:%1$s";
                t_relay();
            }
            """;

    private static final AtomicInteger USERS = new AtomicInteger();

    private static NodeProcess node;
    private static Kamailio scscf;

    private final CallServicesApi services = new CallServicesApi(Network.of(node));
    private final Phone alice = user("alice");
    private final Phone bob = user("bob");
    private final Phone carol = user("carol");

    @BeforeAll
    static void start() {
        scscf = new Kamailio(Nodes.newAddress());
        node = Nodes.node("mmtel-alone")
                .set("roles", "mmtel")
                .set("domain", DOMAIN)
                .set("peers.nodes", scscf.hostPort().host())
                .set("xcap.proxies", "127.0.0.0/8")
                .set("presence.unknown-watchers", "allow")
                .start();
        scscf.start(SCRIPT.formatted(node.hostPort(), scscf.hostPort()));
    }

    private static Phone user(String name) {
        return Network.peer(name + USERS.incrementAndGet(), DOMAIN, "127.0.0.1")
                .through(scscf.address())
                .registered();
    }

    @Test
    void aCodeSwitchesWaitingOffAndABusyUsersCallIsForwarded() {
        services.forward(bob.identity(), "busy", carol.identity());
        bob.invites("sip:%2343%23@" + DOMAIN).isAnswered().receives(BYE).answers(200);

        Outgoing refused = alice.invites(bob);
        bob.receives(INVITE).answers(486);
        refused.receives(181);
        Call.plain(refused, carol).calleeHangsUp();

        Call first = bob.calls(alice);
        Call second = Call.plain(user("dave").invites(bob), carol);
        assertThat(second.invite().header("History-Info")).contains("cause=486");
        first.callerHangsUp();
        alice.calls(bob);
    }

    @Test
    void aProxyVouchesForUtAndTheNumberIsWithheld() {
        String restriction = node.api().url() + "/simservs.ngn.etsi.org/users/" + alice.identity()
                + "/simservs.xml/~~/simservs/originating-identity-presentation-restriction";
        assertThat(Curl.with("-H", "X-3GPP-Asserted-Identity: \"" + alice.identity() + '"')
                        .put(
                                restriction,
                                "application/xcap-el+xml",
                                "<originating-identity-presentation-restriction active=\"true\"/>")
                        .status())
                .isEqualTo(200);

        Call call = alice.calls(bob);
        assertThat(call.invite().from().uri().user()).isEqualTo("anonymous");
        assertThat(call.invite().header("Privacy")).isEqualTo("id");
        call.calleeHangsUp();

        services.bar(bob.identity(), "anonymous");
        alice.invites(bob).receives(433);
    }

    @Test
    void aThirdPartyRegisterSaysWhoRoams() {
        services.bar(bob.identity(), "incoming-roaming");
        Phone registrar = Network.peer("scscf", DOMAIN, scscf.hostPort().host()).open();
        Consumer<String> registersThrough = visited -> registrar
                .sends(
                        "REGISTER",
                        "sip:" + node.hostPort(),
                        register -> register.with("To", "<" + bob.identity() + ">")
                                .with("Expires", "600")
                                .with("P-Visited-Network-ID", visited))
                .receives(200);

        registersThrough.accept("\"abroad.test\"");
        alice.invites(bob).receives(603);

        registersThrough.accept(DOMAIN);
        alice.calls(bob);
    }

    @Test
    void theServerAnswersAPingAndRelaysNothingThatLacksARouteBack() {
        Phone peer = Network.peer("scscf", DOMAIN, scscf.hostPort().host())
                .through(node.sip())
                .open();

        assertThat(peer.sends("OPTIONS", "sip:" + node.hostPort(), Edits.none())
                        .receives(200)
                        .values("Allow-Events"))
                .containsExactly("dialog", "message-summary");
        peer.invites(bob.contact().toString()).receives(403);
        peer.messages(bob.contact().toString(), "hello").receives(403);

        bob.receivesNothingBeforeMarkerFrom(alice);
    }

    @Test
    void theLampsWork() {
        carol.always(NOTIFY, notify -> notify.answers(200));
        carol.subscribes(carol.identity(), "message-summary", Edits.none()).receives(200);
        carol.receives(NOTIFY, notify -> notify.bodyText().startsWith("Messages-Waiting: no"));
        Call call = alice.calls(bob);

        carol.subscribes(bob.identity(), "dialog", Edits.none()).receives(200);

        carol.receives(NOTIFY, notify -> notify.bodyText().contains("<state>confirmed<"));
        call.callerHangsUp();
        carol.receives(NOTIFY, notify -> notify.bodyText().contains("<state>terminated<"));
    }
}
