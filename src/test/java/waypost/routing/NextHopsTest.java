package waypost.routing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import waypost.app.AllSettings;
import waypost.config.Settings;
import waypost.net.Flow;
import waypost.net.Locator;
import waypost.proxy.NodeAddress;
import waypost.sip.HeaderNames;
import waypost.sip.Methods;
import waypost.sip.NameAddress;
import waypost.sip.SipRequest;
import waypost.sip.Uri;

class NextHopsTest {
    private static final String ROUTES =
            "routing.routes=a.test=192.0.2.1:5070;transport=tcp,A.test=192.0.2.2," + "*.a.test=192.0.2.3,*=192.0.2.4";

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            sip:bob@192.0.2.9                  | 192.0.2.9:5060 (UDP)
            sips:bob@192.0.2.9                 | 192.0.2.9:5061 (TLS)
            sip:bob@A.Test.                    | 192.0.2.1:5070 (TCP), 192.0.2.2:5060 (UDP)
            sip:x.y.a.test:5080;transport=tcp  | 192.0.2.3:5080 (TCP)
            sips:bob@elsewhere.test            | 192.0.2.4:5061 (TLS)
            sip:bob@ims.test                   | 127.0.0.1:5060 (UDP)
            sip:as@localhost:5070              | 127.0.0.1:5070 (UDP)
            """)
    void literalsAndStaticRoutesNeedNoWait(String uri, String targets) {
        assertThat(locate(uri, ROUTES)).isEqualTo(targets);
    }

    @Test
    void aRouteForTheHomeDomainBeatsThisNode() {
        assertThat(locate("sip:ims.test", "routing.routes=ims.test=192.0.2.1")).isEqualTo("192.0.2.1:5060 (UDP)");
    }

    @Test
    void anIpv6NodeReachesIpv6AddressesOnly() {
        assertThat(locate("sip:[2001:DB8:0::1]:5070", "sip.address=::1")).isEqualTo("[2001:db8::1]:5070 (UDP)");
        assertThatThrownBy(() -> locate("sip:192.0.2.1", "sip.address=::1"))
                .hasMessageContaining("one is IPv4 and the other IPv6");
    }

    @Test
    void withNoResolverANameHasNoRoute() {
        assertThatThrownBy(() -> locate("sip:bob@example.test")).hasMessageContaining("no DNS resolver is set");
        assertThatThrownBy(() -> locate("sip:ims.test", "roles=pcscf")).hasMessageContaining("no route to ims.test");
    }

    @Test
    void theExitIsThisNodeTheHomeDomainOrWhatIsSet() {
        assertThat(exit(false)).isNull();
        assertThat(exit(true)).isEqualTo("<sip:thig@127.0.0.1:5060;lr>");
        assertThat(exit(true, "roles=scscf")).isEqualTo("<sip:thig@ims.test;lr>");
        assertThat(exit(true, "routing.exit=192.0.2.1:5070")).isEqualTo("<sip:thig@192.0.2.1:5070;lr>");
    }

    static Settings settings(String... assignments) {
        Settings settings = new Settings(AllSettings.CATALOG);
        for (String assignment : assignments) {
            settings = settings.withAssignment(assignment);
        }
        return settings;
    }

    static SipRequest invite(String target) {
        NameAddress party = NameAddress.of(Uri.parse(target));
        return SipRequest.of(Methods.INVITE, party.uri(), party, party, "call", 1);
    }

    static String describe(List<Locator.Target> targets) {
        return targets.stream()
                .map(target -> new Flow(target.transport(), 0, target.address()).toString())
                .collect(Collectors.joining(", "));
    }

    private static String exit(boolean isHiding, String... assignments) {
        Settings settings = settings(assignments);
        return new Exit(settings, new NodeAddress(settings), isHiding)
                .toOtherNetwork(invite("sip:a.test"))
                .header(HeaderNames.ROUTE);
    }

    private static String locate(String uri, String... assignments) {
        Settings settings = settings(assignments);
        try (Dns dns = new Dns(settings)) {
            return describe(new NextHops(settings, new NodeAddress(settings), dns)
                    .locate(Uri.parse(uri))
                    .getNow(List.of()));
        }
    }
}
