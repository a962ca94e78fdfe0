package waypost.hss.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static waypost.hss.store.TestHss.draft;
import static waypost.hss.store.TestHss.id;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import waypost.hss.Hss;
import waypost.hss.Location;
import waypost.hss.Slf;
import waypost.hss.Subscriber;
import waypost.hss.SubscriberDraft;
import waypost.hss.Subscribers;
import waypost.hss.aka.SimVault;
import waypost.identity.PublicId;
import waypost.keys.KeyRing;
import waypost.storage.Database;
import waypost.storage.Storage;
import waypost.storage.TestDatabases;

class SlfTest {
    private final SimVault vault = new SimVault(new KeyRing(List.of(TestHss.SECRET)));
    private final Storage main = TestDatabases.inMemory();
    private final Storage east = TestDatabases.inMemory();
    private final List<StoredHss> stores = List.of(store("main", main), store("east", east));
    private final Hss slf = new Slf(stores);
    private final Subscribers subscribers = new StoredSubscribers(
            stores, privateId -> privateId.startsWith("e") ? "east" : "main", TestHss.IDENTITIES, vault);

    private StoredHss store(String name, Database database) {
        return new StoredHss(name, database, TestHss.IDENTITIES, vault, Runnable::run, new SimpleMeterRegistry());
    }

    private static Subscribers.Entry entry(String name, String publicId) {
        return new Subscribers.Entry(name, SubscriberDraft.withPassword(List.of(publicId), "p"), true);
    }

    @AfterEach
    void close() {
        main.close();
        east.close();
    }

    @Test
    void eachIdentityIsServedByTheDatabaseThatHoldsIt() {
        subscribers.putAll(List.of(entry("mia", "mia"), entry("eve", "tel:+12125550101")), false, written -> {});
        slf.assign("eve@ims.test", "sip:scscf.test").join();
        Location eve = slf.locate(id("sip:12125550101@ims.test")).join().orElseThrow();
        assertThat(List.of(eve.hss(), eve.server())).containsExactly("east", "sip:scscf.test");
        assertThat(slf.authorize(id("mia"), "mia").join().hss()).isEqualTo("main");
        assertThat(slf.locate(id("nobody")).join()).isEmpty();
        assertThat(TestHss.on(east).subscribers().search("", 0, 9).items())
                .extracting(Subscriber::privateId)
                .containsExactly("eve@ims.test");
        assertThat(subscribers.search("", 0, 9).items())
                .extracting(Subscriber::hss)
                .containsExactly("east", "main");
    }

    @Test
    void anIdentityHasOneOwnerAcrossDatabases() {
        subscribers.put("mia", draft("{'publicIds':['desk'],'password':'p'}"));
        assertThatThrownBy(() -> subscribers.put("eve", draft("{'publicIds':['desk'],'password':'p'}")))
                .hasMessageContaining("already belongs to mia");
    }

    @Test
    void aBatchThatFailsHalfwayLeavesNothingInAnyDatabase() {
        assertThatThrownBy(
                        () -> subscribers.putAll(List.of(entry("mia", "mia"), entry("eve", "eve")), false, written -> {
                            throw new IllegalStateException("broken off after " + written);
                        }))
                .hasMessage("broken off after 1");
        assertThat(TestHss.on(main).subscribers().count()
                        + TestHss.on(east).subscribers().count())
                .isZero();
    }

    @Test
    void releasedIdentitiesAreAnnounced() {
        List<PublicId> released = new ArrayList<>();
        subscribers.onRelease((session, ids) -> released.addAll(ids));
        subscribers.put("eve", draft("{'publicIds':['eve','desk'],'password':'p'}"));
        subscribers.put("eve", draft("{'publicIds':['eve']}"));
        subscribers.delete("eve");
        assertThat(released).containsExactly(id("desk"), id("eve"));
    }
}
