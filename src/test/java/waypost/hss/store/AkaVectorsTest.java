package waypost.hss.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static waypost.hss.store.TestHss.draft;
import static waypost.hss.store.TestHss.id;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import waypost.hss.AuthVector;
import waypost.storage.Storage;
import waypost.storage.TestDatabases;

class AkaVectorsTest {
    private static final String NEW_SECRET = "the secret after rotation";

    private final Storage database = TestDatabases.inMemory();
    private final TestHss test = TestHss.on(database);

    @AfterEach
    void close() {
        database.close();
    }

    private void provision(String more) {
        test.subscribers()
                .put("sim", draft("{'publicIds':['sim'],'k':'" + Card.K + "','op':'" + Card.OP + "'" + more + "}"));
    }

    private static AuthVector challenge(TestHss node, AuthVector.Resync resync) {
        return node.hss().vector(id("sim"), null, resync).join();
    }

    @Test
    void noSequenceNumberComesTwiceOverRestartsAndReprovisioning() {
        provision(",'sqn':1000");
        List<Long> seen = new ArrayList<>();
        Stream.generate(() -> test.hss().vector(id("sim"), null, null))
                .limit(20)
                .toList()
                .forEach(vector -> seen.add(Card.accepts(vector.join())));
        seen.add(Card.accepts(challenge(TestHss.on(database), null)));
        test.subscribers().delete("sim");
        provision("");
        seen.add(Card.accepts(challenge(test, null)));
        assertThat(seen).isSorted().doesNotHaveDuplicates().startsWith(1024L);
    }

    @Test
    void followsASimThatIsAheadButNeverGoesBackForOneThatIsBehind() {
        provision("");
        AuthVector first = challenge(test, null);
        assertThat(Card.accepts(challenge(test, Card.reports(64_001, first)))).isEqualTo(64_032);
        assertThat(Card.accepts(challenge(test, Card.reports(32, first)))).isEqualTo(64_064);
    }

    @Test
    void recoversFromANumberTooFarAheadForTheSimToAccept() {
        provision(",'sqn':" + (1L << 40));
        assertThat(Card.accepts(challenge(test, Card.reports(320, challenge(test, null)))))
                .isEqualTo(352);
        assertThat(Card.accepts(challenge(test, null))).isEqualTo(384);
    }

    @Test
    void anAutsThatDoesNotVerifyMovesNothing() {
        provision("");
        AuthVector.Resync good = Card.reports(64_000, challenge(test, null));
        for (String auts : List.of("AAAAAAAAAAAAAAAAAAA=", "not base64", "")) {
            assertThatThrownBy(() -> challenge(test, new AuthVector.Resync(good.nonce(), auts)))
                    .hasMessageContaining("does not verify");
        }
        assertThat(Card.accepts(challenge(test, null))).isEqualTo(64);
    }

    @Test
    void keysAreStoredEncryptedAndOutliveTheSecretThatFirstSealedThem() {
        provision("");
        byte[] stored = database.readNow(session -> session.get(SubscriberRow.class, "sim@ims.test")).simKeys;
        assertThat(HexFormat.of().formatHex(stored)).doesNotContain(Card.K, Card.OPC, Card.OP);
        TestHss tooEarly = TestHss.on(database, List.of(NEW_SECRET));
        assertThatThrownBy(() -> challenge(tooEarly, null)).hasMessageContaining("a secret that this node lacks");

        TestHss.on(database, List.of(NEW_SECRET, TestHss.SECRET));
        assertThat(Card.accepts(challenge(TestHss.on(database, List.of(NEW_SECRET)), null)))
                .isEqualTo(32);
    }
}
