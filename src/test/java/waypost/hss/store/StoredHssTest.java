package waypost.hss.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static waypost.hss.store.TestHss.draft;
import static waypost.hss.store.TestHss.id;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import waypost.auth.DigestAlgorithm;
import waypost.hss.AuthVector;
import waypost.hss.Hss;
import waypost.hss.HssListener;
import waypost.hss.InvalidSubscriberException;
import waypost.hss.Location;
import waypost.hss.Subscriber;
import waypost.hss.SubscriberDraft;
import waypost.hss.Subscribers;
import waypost.hss.Subscription;
import waypost.hss.UserProfile;
import waypost.ifc.Criterion;
import waypost.net.Refusal;
import waypost.storage.Sql;
import waypost.storage.Storage;
import waypost.storage.TestDatabases;

class StoredHssTest {
    private static final String SCSCF = "sip:scscf@127.0.0.1:5060;lr";
    private static Storage database;
    private static TestHss test;
    private static Hss hss;
    private static Subscribers subscribers;
    private static final List<String> PUSHES = new CopyOnWriteArrayList<>();

    @BeforeAll
    static void open() {
        database = TestDatabases.inMemory();
        test = TestHss.on(database);
        hss = test.hss();
        subscribers = test.subscribers();
        hss.listen(new HssListener() {
            @Override
            public void profileChanged(Subscription subscription) {
                PUSHES.add(subscription.privateId() + " " + subscription.usableIds());
            }

            @Override
            public void terminated(Subscription subscription, Reason reason) {
                PUSHES.add(subscription.privateId() + " " + reason);
            }
        });
    }

    @AfterAll
    static void close() {
        database.close();
    }

    @BeforeEach
    void startEmpty() {
        subscribers.search("", 0, 100).items().forEach(subscriber -> subscribers.delete(subscriber.privateId()));
        PUSHES.clear();
    }

    static String criterion(int priority) {
        return "<InitialFilterCriteria><Priority>" + priority + "</Priority><ApplicationServer><ServerName>sip:as.test"
                + "</ServerName></ApplicationServer></InitialFilterCriteria>";
    }

    private static void assertRefused(CompletableFuture<?> answer, String code) {
        assertThatThrownBy(answer::join).cause().isInstanceOfSatisfying(Refusal.class, refusal -> {
            assertThat(refusal.status()).isEqualTo(403);
            assertThat(refusal.failure().code()).isEqualTo(code);
        });
    }

    private static UserProfile profile(String identity) {
        return hss.profile(id(identity)).join().orElseThrow();
    }

    @Test
    void keepsHashesForBothUserNamesAndBothAlgorithms() {
        test.add("alice");
        AuthVector.Digest digest =
                (AuthVector.Digest) hss.vector(id("alice"), "alice", null).join();
        for (String name : List.of("alice", "alice@ims.test")) {
            for (DigestAlgorithm algorithm : List.of(DigestAlgorithm.MD5, DigestAlgorithm.SHA_256)) {
                assertThat(digest.ha1(name, algorithm.token())).isEqualTo(algorithm.ha1(name, "ims.test", "secret"));
            }
        }
        assertThat(digest.ha1("bob", "MD5")).isNull();
        assertThat(digest.ha1("alice", "SHA-512")).isNull();
    }

    @Test
    void refusesToRegisterStrangersImpostorsAndTheBarred() {
        test.add("alice");
        test.add("bob");
        assertRefused(hss.authorize(id("carol"), null), "unknown-user");
        assertRefused(hss.vector(id("alice"), "bob@ims.test", null), "identities-do-not-match");
        subscribers.bar("bob@ims.test", true);
        assertRefused(hss.authorize(id("bob"), "bob"), "subscriber-barred");
        assertRefused(hss.assign("bob@ims.test", SCSCF), "subscriber-barred");
        assertThat(hss.digest(id("bob")).join()).isEmpty();
    }

    @Test
    void locatesEveryIdentityOfARegisteredSetFromMemoryAlsoAfterARestart() {
        test.add("alice", "tel:+12125550101");
        hss.assign("alice@ims.test", SCSCF).join();
        for (Hss node : List.of(hss, TestHss.on(database).hss())) {
            for (String form :
                    List.of("alice", "tel:1-212-555-0101", "sip:+12125550101@ims.test", "sip:12125550101@ims.test")) {
                assertThat(node.locate(id(form)).getNow(Optional.empty()).map(Location::server))
                        .contains(SCSCF);
            }
            assertThat(node.assign("alice@ims.test", SCSCF)).isDone();
        }
    }

    @Test
    void onlyTheAssignedServerEndsAnAssignment() {
        test.add("alice");
        hss.assign("alice@ims.test", SCSCF).join();
        hss.unassign("alice@ims.test", "sip:other.test").join();
        assertThat(hss.authorize(id("alice"), null).join().server()).isEqualTo(SCSCF);
        hss.unassign("alice@ims.test", SCSCF).join();
        assertThat(hss.authorize(id("alice"), null).join().server()).isNull();
    }

    @Test
    void anAssignmentOnTheHeelsOfItsRemovalHolds() {
        test.add("alice");
        hss.assign("alice@ims.test", SCSCF).join();
        CompletableFuture.allOf(hss.unassign("alice@ims.test", SCSCF), hss.assign("alice@ims.test", SCSCF))
                .join();
        assertThat(TestHss.on(database)
                        .hss()
                        .authorize(id("alice"), null)
                        .join()
                        .server())
                .isEqualTo(SCSCF);
    }

    @Test
    void pushesChangesAndANewPassword() {
        test.add("alice");
        test.add("bob");
        hss.assign("alice@ims.test", SCSCF).join();
        subscribers.put("alice@ims.test", draft("{'publicIds':['alice'],'password':'another'}"));
        subscribers.put("alice@ims.test", draft("{'publicIds':['alice'],'password':'another'}"));
        subscribers.put("alice@ims.test", draft("{'publicIds':['alice','al']}"));
        subscribers.bar("alice@ims.test", true);
        subscribers.delete("bob@ims.test");
        assertThat(PUSHES)
                .containsExactly(
                        "alice@ims.test CREDENTIALS_CHANGED",
                        "alice@ims.test [sip:alice@ims.test, sip:al@ims.test]",
                        "alice@ims.test BARRED",
                        "bob@ims.test DELETED");
        assertThat(subscribers.get("alice@ims.test").orElseThrow().scscf()).isNull();
        assertThat(subscribers.get("alice@ims.test").orElseThrow().hasPassword())
                .isTrue();
    }

    @Test
    void aMarkHoldsUntilOneOfItsSecretsIsReplaced() {
        String sim = "{'publicIds':['alice'],'k':'%s','opc':'" + "0".repeat(32) + "'}";
        test.add("alice");
        String password = hss.secretsMark("alice@ims.test");
        subscribers.put("alice@ims.test", draft(sim.formatted("1".repeat(32))));
        String both = hss.secretsMark("alice@ims.test");
        subscribers.put("alice@ims.test", draft(sim.formatted("1".repeat(32))));
        assertThat(hss.stillHolds("alice@ims.test", both)).isTrue();
        assertThat(PUSHES).isEmpty();

        subscribers.put("alice@ims.test", draft(sim.formatted("2".repeat(32))));

        assertThat(hss.stillHolds("alice@ims.test", both)).isFalse();
        assertThat(hss.stillHolds("alice@ims.test", password)).isTrue();
    }

    @Test
    void aNumberHasOneOwnerInAllItsForms() {
        test.add("alice", "sip:1001@ims.test");
        assertThat(profile("tel:1001").identity().id()).hasToString("sip:1001@ims.test");
        assertThatThrownBy(() -> test.add("bob", "tel:+1001"))
                .hasMessage("tel:+1001 already belongs to alice@ims.test, as sip:1001@ims.test.");
        test.add("alice");
        test.add("bob", "tel:+1001");
        assertThat(profile("sip:1001@ims.test").subscription().privateId()).isEqualTo("bob@ims.test");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            sip:a@ims.test | 'publicIds':['a'],'password':'p'                       | privateId | no sip: in front
            a | 'password':'p'                                                      | publicIds | needs a public identity
            a | 'publicIds':[null],'password':'p'                                   | publicIds | not a public identity
            a | 'publicIds':['http://a'],'password':'p'                             | publicIds | not a public identity
            a | 'publicIds':['a']                                                   | password  | needs a password
            a | 'publicIds':['a'],'k':'00'                                          | k         | 32 hex digits, not 2
            a | 'publicIds':['a'],'k':'000102030405060708090a0b0c0d0e0f'            | opc       | needs opc or op
            a | 'publicIds':['a'],'password':'p','barredIds':['b']                  | barredIds | not among
            a | 'publicIds':['a'],'password':'p','ifc':'<ServiceProfile>\\n<Oops>'  | ifc       | line 2
            a | 'publicIds':['a'],'password':'p','media':'much fun'                 | media     | much fun
            a | 'publicIds':['a'],'password':'p','capabilities':[-1]                | capabilities | negative
            a | 'publicIds':['sip:!(!@ims.test'],'service':true                     | publicIds | regular expression
            """)
    void refusesABadDraftAndStoresNothing(String privateId, String json, String field, String words) {
        assertThatThrownBy(() -> subscribers.put(privateId, draft("{" + json + "}")))
                .hasMessageContaining(words)
                .isInstanceOfSatisfying(
                        InvalidSubscriberException.class,
                        e -> assertThat(e.field()).isEqualTo(field));
        assertThat(subscribers.count()).isZero();
    }

    @Test
    void sharesOneParsedProfileAndDropsItWithItsLastUser() {
        for (String name : List.of("alice", "bob")) {
            subscribers.put(name, draft("{'publicIds':['" + name + "'],'password':'p','ifc':'" + criterion(1) + "'}"));
        }
        assertThat(profile("alice").identity().criteria())
                .isNotNull()
                .isSameAs(profile("bob").identity().criteria());
        subscribers.delete("alice");
        assertThat(TestHss.on(database).subscribers().get("bob").orElseThrow().ifc())
                .isEqualTo(criterion(1));
        subscribers.put("bob", draft("{'publicIds':['bob']}"));
        assertThat(profile("bob").identity().criteria()).isNull();
        List<String> left = database.readNow(
                session -> Sql.query(session, "select id from service_profile", row -> row.getString(1)));
        assertThat(left).isEmpty();
    }

    @Test
    void aSharedSetReachesEveryoneWhoNamesIt() {
        SubscriberDraft draft = draft("{'publicIds':['alice'],'password':'p','ifc':'<ServiceProfile>" + criterion(5)
                + "<Extension><SharedIFCSetID>7</SharedIFCSetID></Extension></ServiceProfile>'}");
        assertThatThrownBy(() -> subscribers.put("alice", draft)).hasMessageContaining("shared set 7");
        subscribers.putSharedSet(7, criterion(9));
        subscribers.put("alice", draft);
        subscribers.putSharedSet(7, criterion(2));
        assertThat(profile("alice").identity().criteria().criteria())
                .extracting(Criterion::priority)
                .containsExactly(2, 5);
        assertThat(PUSHES).containsExactly("alice@ims.test [sip:alice@ims.test]");
        assertThatThrownBy(() -> subscribers.deleteSharedSet(7)).hasMessageContaining("alice@ims.test still names");
        subscribers.delete("alice");
        assertThat(subscribers.deleteSharedSet(7)).isTrue();
        assertThat(subscribers.sharedSets()).isEmpty();
    }

    @Test
    void aWildcardServesWhatNoSubscriberHas() {
        subscribers.put(
                "rooms", draft("{'publicIds':['sip:room-![0-9]+!@ims.test'],'applicationServer':'sip:as.test'}"));
        test.add("room-1");
        assertThat(profile("room-42").subscription().applicationServer()).isEqualTo("sip:as.test");
        assertThat(profile("room-42").identity().id()).hasToString("sip:room-42@ims.test");
        assertThat(profile("room-1").subscription().isService()).isFalse();
        assertThat(hss.profile(id("room-x")).join()).isEmpty();
        assertRefused(hss.authorize(id("room-42"), null), "service-identity");
    }

    @Test
    void theIdentityDerivedFromAnImsiRegistersButIsBarred() {
        String privateId = "001010000000001@ims.mnc001.mcc001.3gppnetwork.org";
        subscribers.put(privateId, draft("{'publicIds':['tel:+12125550101'],'password':'p'}"));
        UserProfile user =
                hss.authorize(id("sip:" + privateId), privateId).join().user();
        assertThat(user.isBarred()).isTrue();
        assertThat(user.subscription().usableIds()).containsExactly(id("tel:+12125550101"));
    }

    @Test
    void searchesEveryIdentityInPages() {
        List.of("dave", "alice", "carol").forEach(test::add);
        test.add("bob", "tel:+12125550102");
        Subscribers.Page page = subscribers.search("A", 1, 1);
        assertThat(page.total()).isEqualTo(3);
        assertThat(page.items()).extracting(Subscriber::privateId).containsExactly("carol@ims.test");
        assertThat(subscribers.search("+1 (212) 555-0102", 0, 9).items())
                .extracting(Subscriber::privateId)
                .containsExactly("bob@ims.test");
        assertThat(subscribers.search("%", 0, 9).total()).isZero();
    }
}
