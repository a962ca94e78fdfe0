package waypost.hss.cx;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import waypost.diameter.Avp;
import waypost.diameter.Avps;
import waypost.diameter.Base;
import waypost.diameter.Result;
import waypost.testkit.Nodes;

/** The habits of PyHSS 1.0.2. */
final class ScriptedPyHss extends ScriptedHss {
    /** The S-CSCF in its own settings, where nothing listens. */
    private static final Avp POOL = Cx.SERVER_NAME.of("sip:" + Nodes.newAddress() + ":6060");

    ScriptedPyHss() {
        super("hss.ims.test");
        peer.calledProduct("pyHSS").withoutFraming();
    }

    @Override
    List<Avp> uar(Avps request) {
        String imsi = imsiIn(request);
        if (!numbers.containsKey(imsi) || !request.text(Base.USER_NAME).contains("@")) {
            return experimental(5001);
        }
        if (request.number(Cx.USER_AUTHORIZATION_TYPE, 0) == 1) {
            assigned.remove(imsi);
        }
        return assigned.containsKey(imsi)
                ? experimental(2002, Cx.SERVER_NAME.of(assigned.get(imsi)))
                : experimental(2001, POOL);
    }

    @Override
    List<Avp> mar(Avps request) {
        return vector(request);
    }

    @Override
    List<Avp> sar(Avps request) {
        String imsi = ownerOf(request);
        if (imsi == null) {
            return experimental(5005);
        }
        int type = request.require(Cx.SERVER_ASSIGNMENT_TYPE).number();
        assigned.compute(imsi, (same, before) -> type == 1 || type == 2 ? request.text(Cx.SERVER_NAME) : null);
        return List.of(
                Base.USER_NAME.of(imsi + "@" + DOMAIN),
                Cx.USER_DATA.of(userData(imsi, numbers.get(imsi))),
                Result.SUCCESS.avp());
    }

    @Override
    List<Avp> lir(Avps request) {
        String imsi = ownerOf(request);
        return imsi == null
                ? experimental(5001)
                : List.of(
                        assigned.containsKey(imsi) ? Cx.SERVER_NAME.of(assigned.get(imsi)) : POOL,
                        Result.SUCCESS.avp());
    }

    static String userData(String imsi, String number) {
        String identities = Stream.of("sip:" + number + "@" + DOMAIN, "tel:" + number, "sip:" + imsi + "@" + DOMAIN)
                .map(
                        uri -> "<PublicIdentity><Identity>" + uri
                                + "</Identity><Extension><IdentityType>0</IdentityType><Extension></Extension></Extension></PublicIdentity>")
                .collect(Collectors.joining("\n"));
        return "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<!-- From a template -->\n<IMSSubscription><PrivateID>"
                + imsi + "@" + DOMAIN + "</PrivateID><ServiceProfile>" + identities
                + "</ServiceProfile></IMSSubscription>";
    }

    /** By the user part alone, which may hold no plus sign and no parameter. */
    private String ownerOf(Avps request) {
        String user =
                request.text(Cx.PUBLIC_IDENTITY).substring("sip:".length()).split("@")[0];
        return numbers.keySet().stream()
                .filter(imsi -> imsi.equals(user) || numbers.get(imsi).equals(user))
                .findFirst()
                .orElse(null);
    }
}
