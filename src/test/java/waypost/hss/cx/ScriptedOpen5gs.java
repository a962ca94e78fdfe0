package waypost.hss.cx;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import waypost.diameter.Avp;
import waypost.diameter.Avps;
import waypost.diameter.Base;
import waypost.diameter.Result;

/** The habits of Open5GS's HSS, as read from its source. */
final class ScriptedOpen5gs extends ScriptedHss {
    /** The IMSI that a UAR or a download has bound each identity to, by its exact text. A restart loses them. */
    final Map<String, String> bound = new ConcurrentHashMap<>();

    private volatile String visited = "";

    ScriptedOpen5gs() {
        super("hss.epc.test");
        peer.inRealm("epc.test").calledProduct("freeDiameter");
    }

    @Override
    List<Avp> uar(Avps request) {
        String imsi = imsiIn(request);
        if (!numbers.containsKey(imsi)) {
            return experimental(5001);
        }
        visited = request.text(Cx.VISITED_NETWORK_IDENTIFIER);
        bound.putIfAbsent(request.text(Cx.PUBLIC_IDENTITY), imsi);
        return assigned.containsKey(imsi)
                ? experimental(2002, Cx.SERVER_NAME.of(assigned.get(imsi)))
                : experimental(2001);
    }

    @Override
    List<Avp> mar(Avps request) {
        if (!imsiIn(request).equals(bound.get(request.text(Cx.PUBLIC_IDENTITY)))) {
            return experimental(5002);
        }
        if (!request.group(Cx.SIP_AUTH_DATA_ITEM)
                .text(Cx.SIP_AUTHENTICATION_SCHEME)
                .matches("(?i)Digest-AKAv1-MD5|Unknown")) {
            return experimental(5006);
        }
        assigned.put(imsiIn(request), request.require(Cx.SERVER_NAME).text());
        return vector(request);
    }

    @Override
    List<Avp> sar(Avps request) {
        String imsi = bound.get(request.text(Cx.PUBLIC_IDENTITY));
        if (imsi == null) {
            return experimental(5002);
        }
        assigned.put(imsi, request.require(Cx.SERVER_NAME).text());
        int type = request.require(Cx.SERVER_ASSIGNMENT_TYPE).number();
        if (type < 1
                || type > 2
                || request.require(Cx.USER_DATA_ALREADY_AVAILABLE).number() != 0) {
            return List.of(Result.SUCCESS.avp());
        }
        String sip = "sip:" + numbers.get(imsi) + "@" + visited;
        String tel = "tel:" + numbers.get(imsi);
        bound.putAll(Map.of(sip, imsi, tel, imsi));
        return List.of(Result.SUCCESS.avp(), Cx.USER_DATA.of("""
                <?xml version="1.0" encoding="UTF-8"?><IMSSubscription><PrivateID>%s</PrivateID><ServiceProfile>\
                <PublicIdentity><BarringIndication>1</BarringIndication><Identity>%s</Identity></PublicIdentity>\
                <PublicIdentity><Identity>%s</Identity></PublicIdentity><PublicIdentity><Identity>%s</Identity></PublicIdentity>\
                </ServiceProfile></IMSSubscription>""".formatted(
                        request.text(Base.USER_NAME), request.text(Cx.PUBLIC_IDENTITY), sip, tel)));
    }

    @Override
    List<Avp> lir(Avps request) {
        String server = assigned.get(bound.getOrDefault(request.text(Cx.PUBLIC_IDENTITY), ""));
        return server == null ? experimental(2004) : List.of(Result.SUCCESS.avp(), Cx.SERVER_NAME.of(server));
    }
}
