package waypost.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static waypost.hss.store.TestHss.draft;
import static waypost.hss.store.TestHss.id;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import waypost.config.SettingsException;
import waypost.hss.AuthVector;
import waypost.hss.store.Card;
import waypost.hss.store.TestHss;
import waypost.net.Refusal;
import waypost.testkit.Postgres;

/** Two nodes' storage on one database. */
class SharedDatabaseIT {
    private static final Duration PATIENCE = Duration.ofSeconds(60);
    private static final Duration LEASE = Duration.ofSeconds(1);

    private static List<String> listen(Database database) {
        List<String> heard = new CopyOnWriteArrayList<>();
        database.bus().subscribe("topic", heard::add, () -> heard.add("resync"));
        return heard;
    }

    @ParameterizedTest
    @EnumSource(names = {"SHARED_H2", "POSTGRESQL"})
    void onlyOtherNodesHearANoticeAndOnlyIfItCommits(Engine engine) {
        DatabaseUrl url = engine.create();
        try (Storage one = TestDatabases.open(url);
                Storage two = TestDatabases.open(url)) {
            List<String> atOne = listen(one);
            List<String> atTwo = listen(two);
            one.write(Change.notice("topic", "first, with spaces"), Change.notice("other", "x"))
                    .join();
            assertThat(one.transact(session -> {
                        one.bus().publish(session, "topic", "rolled back");
                        throw new IllegalStateException();
                    }))
                    .failsWithin(PATIENCE);
            one.write(Change.notice("topic", "€".repeat(3000)), Change.notice("topic", "last"))
                    .join();
            two.write(Change.notice("topic", "reply")).join();
            await().atMost(PATIENCE).until(() -> atTwo.contains("last") && !atOne.isEmpty());
            assertThat(atTwo).containsExactly("first, with spaces", "resync", "last");
            assertThat(atOne).containsExactly("reply");
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"SHARED_H2", "POSTGRESQL"})
    void theHssOfEachNodeFollowsTheOther(Engine engine) {
        DatabaseUrl url = engine.create();
        try (Storage first = TestDatabases.open(url);
                Storage second = TestDatabases.open(url)) {
            TestHss one = TestHss.on(first);
            TestHss two = TestHss.on(second);
            one.add("alice");
            assertThat(two.hss().authorize(id("alice"), "alice").join().server())
                    .isNull();
            assertThatThrownBy(() -> two.add("bob", "alice")).hasMessageContaining("already belongs");
            one.hss().assign("alice@ims.test", "sip:one").join();
            assertThat(two.hss().authorize(id("alice"), null).join().server()).isEqualTo("sip:one");
            two.hss().assign("alice@ims.test", "sip:two").join();
            await().atMost(PATIENCE)
                    .until(() -> "sip:two"
                            .equals(one.subscribers()
                                    .get("alice@ims.test")
                                    .orElseThrow()
                                    .scscf()));

            two.subscribers()
                    .put(
                            "alice@ims.test",
                            draft("{'publicIds':['alice'],'k':'" + Card.K + "','opc':'" + Card.OPC + "'}"));
            await().atMost(PATIENCE)
                    .until(() -> one.subscribers()
                            .get("alice@ims.test")
                            .orElseThrow()
                            .hasSimKeys());
            List<CompletableFuture<AuthVector>> vectors = IntStream.range(0, 20)
                    .mapToObj(i -> (i % 2 == 0 ? one : two).hss().vector(id("alice"), null, null))
                    .toList();
            assertThat(vectors.stream().map(CompletableFuture::join).map(Card::accepts))
                    .doesNotHaveDuplicates();

            two.subscribers().delete("alice@ims.test");
            await().atMost(PATIENCE).until(() -> one.subscribers().count() == 0);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"SHARED_H2", "POSTGRESQL"})
    void oneLivingNodeTakesOverAndTheSilentOneLearnsOfIt(Engine engine) {
        try (Storage database = TestDatabases.open(engine.create())) {
            List<String> events = new CopyOnWriteArrayList<>();
            List<Leases> nodes = Stream.of("a", "b", "c")
                    .map(name -> new Leases(database, name, Runnable::run, () -> {}))
                    .toList();
            for (Leases node : nodes) {
                node.join(
                        "scscf",
                        dead -> CompletableFuture.completedFuture(events.add(node.self() + " takes " + dead)),
                        () -> events.add(node.self() + " reloads"));
            }
            for (int round = 0; round < 3 * Leases.ROUNDS; round++) {
                nodes.subList(1, 3).forEach(Leases::round);
                database.transactApart(session -> true).join();
                assertThat(events).hasSize(round < Leases.ROUNDS ? 0 : 1);
            }
            assertThat(nodes.get(1).isAlive("a")).isFalse();
            for (int round = 0; round < 2; round++) {
                nodes.forEach(Leases::round);
            }
            assertThat(events).containsExactly("b takes a", "a reloads");
            assertThat(nodes.get(1).isAlive("a")).isTrue();
        }
    }

    @Test
    void anOutageRefusesWritesAtOnceAndEndsWithAResync() {
        Postgres postgres = Postgres.start();
        DatabaseUrl url = new DatabaseUrl(postgres.newDatabase() + "&password=not-for-logs");
        try (Storage database = TestDatabases.open(url)) {
            List<String> heard = listen(database);
            database.cluster("a", LEASE, Runnable::run)
                    .join("scscf", dead -> CompletableFuture.completedFuture(0), () -> heard.add("given up"));
            postgres.stop();
            await().atMost(PATIENCE).until(() -> !database.isUp());
            assertThatThrownBy(() -> database.write().getNow(null))
                    .cause()
                    .isInstanceOfSatisfying(
                            Refusal.class,
                            refusal -> assertThat(refusal.status()).isEqualTo(503));
            assertThatThrownBy(() -> TestDatabases.open(url))
                    .isInstanceOf(SettingsException.class)
                    .hasMessageStartingWith("Cannot open the database jdbc:postgresql://127.0.0.1")
                    .hasMessageNotContainingAny("\n", "not-for-logs");

            postgres.resume();
            await().atMost(PATIENCE).until(() -> database.isUp() && !heard.isEmpty());
            database.write().join();
            assertThat(heard).containsOnly("resync");
        }
    }
}
