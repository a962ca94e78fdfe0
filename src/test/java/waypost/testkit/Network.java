package waypost.testkit;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import waypost.server.launch.AdminApi;
import waypost.server.launch.NodeProcess;
import waypost.server.phone.Account;
import waypost.server.phone.Phone;
import waypost.server.phone.PhoneBuilder;

/**
 * A running network, and the phones that use it. Its accounts are numbered, so that tests which share it stay apart.
 *
 * @param scscf also where subscribers are provisioned
 * @param services runs SMS and call services
 */
public record Network(
        NodeProcess pcscf, NodeProcess icscf, NodeProcess scscf, NodeProcess presence, NodeProcess services) {
    private static final AtomicInteger ACCOUNTS = new AtomicInteger(1_000);

    /** A network whose services, if it has any, are on the S-CSCF's node. */
    public Network(NodeProcess pcscf, NodeProcess icscf, NodeProcess scscf, NodeProcess presence) {
        this(pcscf, icscf, scscf, presence, scscf);
    }

    /** The network of one node that runs every role. */
    public static Network of(NodeProcess node) {
        return new Network(node, node, node, node);
    }

    public List<NodeProcess> nodes() {
        return Stream.of(pcscf, icscf, scscf, presence, services).distinct().toList();
    }

    public String domain() {
        return scscf.domain();
    }

    public AdminApi api() {
        return scscf.api();
    }

    /** An account such as {@code alice1001@ims.test} with {@code tel:+12125551001}, not yet provisioned. */
    public Account newAccount(String name) {
        int number = ACCOUNTS.incrementAndGet();
        return Account.of(name + number, domain()).alsoKnownAs("tel:+1212555" + number);
    }

    /** A new, provisioned account. */
    public Account subscriber(String name) {
        return api().provision(newAccount(name));
    }

    /** A phone for an account, behind the P-CSCF, to be finished with {@code open} or {@code registered}. */
    public PhoneBuilder phone(Account account) {
        return Phone.of(account).through(pcscf.sip()).whenOpened(Housekeeping::closeLater);
    }

    /** A new subscriber's registered phone, over UDP. */
    public Phone registered(String name) {
        return phone(subscriber(name)).registered();
    }

    /** A phone with no outbound proxy that listens on UDP and TCP at an address: a server, or another network. */
    public static PhoneBuilder peer(String user, String domain, String address) {
        return Phone.of(Account.of(user, domain)).at(address).listening().whenOpened(Housekeeping::closeLater);
    }

    /** A peer at the address that the shared layouts list as an application server. */
    public Phone applicationServer(String name) {
        return peer(name, domain(), Layout.APPLICATION_SERVERS).open();
    }
}
