package waypost.flows;

import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import waypost.server.phone.Phone;
import waypost.sip.SipMessage;
import waypost.testkit.Layout;
import waypost.testkit.Network;
import waypost.testkit.RouteEntries;

/** Flows that must hold whether the roles share a node or have one each. Each test gets two new, registered users. */
@ParameterizedClass(name = "{0}")
@EnumSource(Layout.class)
abstract class OnBothLayouts {
    @Parameter
    Layout layout;

    Network network;
    Phone alice;
    Phone bob;

    @BeforeEach
    void registerAliceAndBob() {
        network = layout.network();
        alice = network.registered("alice");
        bob = network.registered("bob");
    }

    static List<String> uris(SipMessage<?> message, String header) {
        return message.addresses(header).stream()
                .map(address -> address.uri().toString())
                .toList();
    }

    static String number(Phone phone) {
        return phone.account().publicIds().get(1);
    }

    /** Each entry of a route header as the role and address that it names. */
    static List<String> hops(SipMessage<?> message, String header) {
        return RouteEntries.byRole(message, header).stream()
                .map(uri -> uri.user() + "@" + uri.hostPort())
                .toList();
    }

    String pcscf() {
        return "pcscf@" + network.pcscf().hostPort();
    }

    String scscf() {
        return "scscf@" + network.scscf().hostPort();
    }
}
