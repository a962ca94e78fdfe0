package waypost.hss.cx;

import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import waypost.diameter.Avp;
import waypost.diameter.Avps;
import waypost.diameter.Base;
import waypost.diameter.Command;
import waypost.diameter.DiameterMessage;
import waypost.diameter.Result;
import waypost.hss.aka.Sim;
import waypost.server.phone.Account;
import waypost.server.phone.Phone;
import waypost.testkit.ScriptedPeer;

/** An HSS that a test plays. It has a SIM for each account that {@link #newSim} has made, and one product's habits. */
abstract class ScriptedHss {
    static final String DOMAIN = "ims.test";

    private static final String K = "11".repeat(16);
    private static final String OPC = "22".repeat(16);
    private static final Sim SIM =
            new Sim(HexFormat.of().parseHex(K), HexFormat.of().parseHex(OPC), new byte[] {-128, 0});
    private static final AtomicInteger COUNT = new AtomicInteger();

    final ScriptedPeer peer;

    /** The number of each IMSI, with no plus sign. */
    final Map<String, String> numbers = new ConcurrentHashMap<>();

    /** The S-CSCF of each IMSI. */
    final Map<String, String> assigned = new ConcurrentHashMap<>();

    private long sqn;

    ScriptedHss(String name) {
        peer = new ScriptedPeer(name, Cx.APPLICATION)
                .on(Cx.USER_AUTHORIZATION, request -> uar(request.avps()))
                .on(Cx.MULTIMEDIA_AUTH, request -> mar(request.avps()))
                .on(Cx.SERVER_ASSIGNMENT, request -> sar(request.avps()))
                .on(Cx.LOCATION_INFO, request -> lir(request.avps()));
    }

    abstract List<Avp> uar(Avps request);

    abstract List<Avp> mar(Avps request);

    abstract List<Avp> sar(Avps request);

    abstract List<Avp> lir(Avps request);

    /** A SIM with no ISIM, which registers the identity that it derives from its IMSI. */
    Account newSim() {
        int number = COUNT.incrementAndGet();
        String imsi = "00101%010d".formatted(number);
        numbers.put(imsi, "1555%07d".formatted(number));
        return Account.of(imsi, DOMAIN).withSim(K, OPC);
    }

    String numberOf(Phone phone) {
        return numbers.get(phone.account().user());
    }

    /** The requests so far of one kind, about one phone. */
    Stream<Avps> heard(Command command, Phone phone) {
        return peer.heard().stream()
                .filter(message -> message.isRequest() && message.is(command))
                .map(DiameterMessage::avps)
                .filter(avps -> avps.text(Base.USER_NAME).equals(phone.account().privateId()));
    }

    static String imsiIn(Avps request) {
        return request.text(Base.USER_NAME).split("@")[0];
    }

    static List<Avp> experimental(int code, Avp... more) {
        return Stream.concat(Stream.of(new Result(code, Base.TGPP).avp()), Stream.of(more))
                .toList();
    }

    /** One AKA vector, after taking up the SIM's sequence number if the request carries it. */
    synchronized List<Avp> vector(Avps request) {
        Base64.Encoder base64 = Base64.getEncoder();
        request.group(Cx.SIP_AUTH_DATA_ITEM)
                .find(Cx.SIP_AUTHORIZATION)
                .map(Avp::bytes)
                .ifPresent(both -> sqn = SIM.reportedSqn(
                                base64.encodeToString(Arrays.copyOf(both, 16)),
                                base64.encodeToString(Arrays.copyOfRange(both, 16, both.length)))
                        .orElseThrow());
        sqn += 32;
        Sim.Vector vector = SIM.vector(sqn, new Random());
        HexFormat hex = HexFormat.of();
        return List.of(
                Result.SUCCESS.avp(),
                Cx.SIP_NUMBER_AUTH_ITEMS.of(1),
                Cx.SIP_AUTH_DATA_ITEM.of(
                        Cx.SIP_AUTHENTICATION_SCHEME.of("Digest-AKAv1-MD5"),
                        Cx.SIP_AUTHENTICATE.of(Base64.getDecoder().decode(vector.nonce())),
                        Cx.SIP_AUTHORIZATION.of(hex.parseHex(vector.xres())),
                        Cx.CONFIDENTIALITY_KEY.of(hex.parseHex(vector.ck())),
                        Cx.INTEGRITY_KEY.of(hex.parseHex(vector.ik()))));
    }
}
