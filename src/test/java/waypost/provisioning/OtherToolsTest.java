package waypost.provisioning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static waypost.hss.store.TestHss.id;

import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import waypost.auth.DigestAlgorithm;
import waypost.hss.Subscriber;
import waypost.hss.SubscriberDraft;
import waypost.hss.store.Card;
import waypost.hss.store.TestHss;
import waypost.provisioning.ImportReport.Problem;
import waypost.storage.Sql;

/** Subscribers as Open5GS, PyHSS and srsRAN keep them, and as people list them. */
class OtherToolsTest extends Importing {
    private static final String IMSI = "001010000000042";
    private static final String PRIVATE_ID = IMSI + "@ims.mnc001.mcc001.3gppnetwork.org";
    /** Twelve digits in decimal too, so that reading it in the wrong base shows. */
    private static final long SQN = 100_000_000_000L;

    private static final String SECURITY =
            "{'k':'$K','op':null,'opc':'$OPC','amf':'8000','sqn':{'$numberLong':'$SQN'}}";
    private static final String OPEN5GS = "{'_id':{'$oid':'65a1b2c3d4e5f60718293a4b'},'imsi':'$IMSI',"
            + "'msisdn':['12125550142','12125550143'],'security':" + SECURITY + ",'slice':[{'sst':1}],'__v':0}";
    private static final String AUC = "{'auc_id':7,'ki':'$K','opc':'$OPC','amf':'8000','sqn':$SQN,'imsi':'$IMSI'}";
    private static final String SUBSCRIBER =
            "{'subscriber_id':1,'auc_id':7,'imsi':'$IMSI','enabled':true,'msisdn':'12125550142'}";
    private static final String IMS_SUBSCRIBER =
            "{'ims_subscriber_id':1,'imsi':'$IMSI','msisdn':'12125550142','msisdn_list':'[12125550142,12125550143]'}";
    private static final String SRSRAN = "ue,mil,$IMSI,$K,opc,$OPC,8000,$HEX,7,dynamic\n";

    private static ImportReport importedWithValues(String template) {
        return imported(template.replace('\'', '"')
                .replace("$IMSI", IMSI)
                .replace("$K", Card.K)
                .replace("$OPC", Card.OPC)
                .replace("$SQN", Long.toString(SQN))
                .replace("$HEX", HexFormat.of().toHexDigits(SQN).substring(4)));
    }

    private static void assertTheCardAuthenticates() {
        assertThat(everyone()).extracting(Subscriber::privateId).containsExactly(PRIVATE_ID);
        database.transactNow(session -> Sql.update(session, "delete from aka_sequence"));
        assertThat(Card.accepts(
                        test.hss().vector(id("sip:" + PRIVATE_ID), null, null).join()))
                .isEqualTo(SQN + 32);
    }

    static Stream<Named<String>> withNumbers() {
        String quoted = SECURITY.replace("'", "''");
        return Stream.of(
                Named.of("mongoexport", OPEN5GS + "\n"),
                Named.of("--jsonArray", "[" + OPEN5GS + "]"),
                Named.of("--pretty", OPEN5GS.replace(",", ",\n\t").replace("{", "{\n\t")),
                Named.of("relaxed numbers", OPEN5GS.replace("{'$numberLong':'$SQN'}", "$SQN")),
                Named.of("keys in groups", OPEN5GS.replace("$K", Card.K.replaceAll("(.{8})", "$1 "))),
                Named.of(
                        "--type=csv",
                        "imsi,msisdn,security.k,security.op,security.opc,security.amf,security.sqn\n"
                                + "$IMSI,'[''12125550142'',''12125550143'']',$K,,$OPC,8000,$SQN\n"),
                Named.of(
                        "--type=csv with security whole",
                        "imsi,msisdn,security\n$IMSI,'[''12125550142'',''12125550143'']','" + quoted + "'\n"),
                Named.of("PyHSS's lists, joined", "[" + AUC + "]\n[" + SUBSCRIBER + "]\n[" + IMS_SUBSCRIBER + "]"),
                Named.of(
                        "PyHSS's lists, named, and linked by auc_id",
                        "{'ims_subscriber':[" + IMS_SUBSCRIBER + "],'apn':[{'apn_id':1}],'subscriber':[" + SUBSCRIBER
                                + "],'auc':[" + AUC.replace("'$IMSI'", "null") + "]}"));
    }

    @ParameterizedTest
    @MethodSource("withNumbers")
    void readsACardAndItsNumbers(String file) {
        assertThat(importedWithValues(file).problems()).isEmpty();
        assertTheCardAuthenticates();
        assertThat(everyone().get(0).publicIds()).contains("tel:+12125550142", "tel:+12125550143");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                SRSRAN,
                "ue;mil;$IMSI;$K;OPc;$OPC;8000,0;$HEX;7;dynamic;a note",
                "# Name, Auth, IMSI, Key, OP_Type, OP/OPc, AMF, SQN, QCI, IP_alloc\n" + SRSRAN,
                "Name,Auth,IMSI,Key,OP_Type,OP/OPc,AMF,SQN,QCI,IP_alloc\n" + SRSRAN,
                "#\n# The cards of the lab: 'Name,Auth,IMSI,Key'\n#\n" + SRSRAN
                        + "#old,mil,001010000000001,$K,opc,$OPC,8000,0,7\n",
                AUC,
                "[" + AUC + "]"
            })
    void readsACardWithoutANumber(String file) {
        assertThat(importedWithValues(file).problems()).isEmpty();
        assertTheCardAuthenticates();
    }

    @Test
    void srsranGivesOpOrOpcAndItsXorCardsAreLeftOutAloud() {
        ImportReport report = importedWithValues("test,xor,001010000000001,$K,opc,$OPC,9001,000000001234,7,dynamic\n"
                + SRSRAN.replace("opc,$OPC", "op," + Card.OP));
        assertThat(report.format()).contains("srsRAN");
        assertThat(report.warnings()).anyMatch(warning -> warning.contains("line 1") && warning.contains("XOR"));
        assertTheCardAuthenticates();

        assertThat(importedWithValues(SRSRAN.replace("mil", "milenage") + SRSRAN.replace("$OPC", "12"))
                        .problems())
                .extracting(Problem::line, Problem::column)
                .containsExactly(tuple(1, "Auth"), tuple(2, "OP/OPc"));
    }

    @Test
    void pyHssListsMayComeOneAfterAnother() {
        assertThat(importedWithValues("[" + SUBSCRIBER + "]").problems().get(0).message())
                .contains("/auc/list first");
        importedWithValues("[" + AUC + "]");
        assertThat(importedWithValues("[" + IMS_SUBSCRIBER + "]").replaced()).isOne();
        assertTheCardAuthenticates();
        assertThat(everyone().get(0).publicIds()).startsWith("sip:+12125550142@ims.test");
        importedWithValues(SUBSCRIBER.replace("true", "false"));
        assertThat(everyone().get(0).barred()).isTrue();
    }

    @ParameterizedTest
    @ValueSource(strings = {"username,password,number", "User Name,Secret,Phone number", "private_id,password,msisdn"})
    void aPlainSheetMakesAccountsThatRegisterUnderTheirNames(String header) {
        assertThat(imported(header + "\nann,one,+12125550161\nben,two,\n").problems())
                .isEmpty();
        assertThat(everyone())
                .extracting(Subscriber::privateId, Subscriber::publicIds)
                .containsExactly(
                        tuple(
                                "ann@ims.test",
                                List.of("sip:ann@ims.test", "sip:+12125550161@ims.test", "tel:+12125550161")),
                        tuple("ben@ims.test", List.of("sip:ben@ims.test")));
        assertThat(test.hss().digest(id("ben")).join().orElseThrow().ha1("ben", "MD5"))
                .isEqualTo(DigestAlgorithm.MD5.ha1("ben", "ims.test", "two"));
    }

    @Test
    void aBareNameIsTheSubscriberOfTheHomeDomain() {
        test.add("ann", "tel:+12125550161");
        assertThat(imported("private_id,password,msisdn\nann,new,+12125550162").replaced())
                .isOne();
        assertThat(everyone())
                .extracting(Subscriber::privateId, Subscriber::publicIds)
                .containsExactly(tuple(
                        "ann@ims.test", List.of("sip:ann@ims.test", "sip:+12125550162@ims.test", "tel:+12125550162")));
        assertThat(imported("username,password\nben,one\nben@ims.test,two").problems())
                .extracting(Problem::line)
                .containsExactly(3);
        assertThat(subscribers.delete("ann")).isTrue();
    }

    @Test
    void oneStoredUnderABareNameStaysOneSubscriber() {
        test.add("ann");
        database.transactNow(session -> Sql.update(session, "update subscriber set private_id = 'ann'"));
        TestHss upgraded = TestHss.on(database);
        assertThat(upgraded.hss().digest(id("ann")).join().orElseThrow().ha1("ann", "MD5"))
                .isNotNull();

        upgraded.add("ann");
        assertThat(upgraded.subscribers().put("ann", SubscriberDraft.withPassword(List.of("ann"), "new")))
                .isFalse();
        assertThat(upgraded.subscribers().search("", 0, 9).items())
                .extracting(Subscriber::privateId)
                .containsExactly("ann");
        assertThat(upgraded.hss().digest(id("ann")).join().orElseThrow().ha1("ann@ims.test", "MD5"))
                .isEqualTo(DigestAlgorithm.MD5.ha1("ann@ims.test", "ims.test", "new"));
        assertThat(upgraded.subscribers().delete("ann@ims.test")).isTrue();
    }

    @ParameterizedTest
    @ValueSource(strings = {"Dear operator,\nhello", "{\"apn\":\"ims\"}", "<html/>", "%PDF-1.7\0", "[1]"})
    void anyOtherFileIsToldWhatIsRead(String file) {
        assertThat(imported(file).problems())
                .singleElement()
                .extracting(Problem::message)
                .asString()
                .contains("Open5GS", "PyHSS", "srsRAN", ".xlsx", "username,password,number", "Cx XML");
    }
}
