package waypost.presence;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import waypost.net.Transport;
import waypost.server.phone.Account;
import waypost.testkit.Layout;
import waypost.testkit.Network;
import waypost.testkit.tools.Baresip;
import waypost.testkit.tools.Linphone;
import waypost.testkit.tools.Tone;

class SoftphonePresenceIT {
    private final Network network = Layout.ONE_NODE.network();
    private final Account alice = network.subscriber("alice");
    private final Account bob = network.subscriber("bob");

    private void allow(Account presentity, Account watcher) {
        network.api()
                .put(
                        "/api/v1/presence/" + presentity.uri() + "/watchers/" + watcher.uri(),
                        Map.of("decision", "allow"));
    }

    @Test
    void linphoneWatchesItsFriendsThroughOneDeflatedList() {
        allow(alice, bob);
        Client friend = new Client(network.phone(alice).registered());
        friend.publishes(friend.publish(Samples.pidf("open", "").replace("<r:busy/>", "")));
        // It deflates only a list that is long enough.
        String friends = IntStream.range(0, 8)
                .mapToObj(i -> "[friend_%d]%nurl=<%s>%npol=accept%nsubscribe=1%n"
                        .formatted(i, i == 0 ? alice.uri() : "sip:nobody" + i + "@ims.test"))
                .collect(Collectors.joining());
        Linphone linphone = new Linphone(
                bob,
                network.pcscf(),
                Transport.UDP,
                new Tone(660),
                "[sip]\nrls_uri=sip:rls@ims.test\nuse_rls_presence=1",
                friends);

        linphone.program().prints("Friend .* is Online");
        friend.publishes("open", "");
        linphone.program().prints("Friend .* is Busy");
        assertThat(linphone.debugLog()).contains("Require: recipient-list-subscribe", "Content-Encoding: deflate");
    }

    @Test
    void baresipAndLinphoneSeeEachOthersStatusChange() {
        allow(alice, bob);
        allow(bob, alice);
        Baresip baresip = new Baresip(
                alice, network.pcscf(), Transport.UDP, new Tone(440), bob.uri().toString());
        baresip.program().prints("NOTIFY");
        Linphone linphone = new Linphone(bob, network.pcscf(), Transport.UDP, new Tone(660));
        baresip.program().prints("changed status from .* to .*Online");

        linphone.command("friend add alice " + alice.uri());
        baresip.command("/presence_online");
        linphone.program().prints("Friend .* is Online");
        baresip.command("/presence_offline");
        linphone.program().prints("Friend .* is Offline");

        linphone.command("quit");
        baresip.program().prints("changed status from .*Online.* to .*Offline");
    }
}
