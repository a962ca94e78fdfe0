package waypost.pcscf;

import java.util.List;
import java.util.Map.Entry;
import waypost.config.Setting;
import waypost.config.Values;
import waypost.pcscf.ipsec.Encryption;
import waypost.pcscf.ipsec.IpsecMode;
import waypost.sip.Uri;

/** How the P-CSCF treats phones. */
public final class PcscfSettings {
    public static final Setting<Boolean> HIDE_ROUTE = Setting.flag("pcscf.hide-route", false, """
            Whether phones see one Via, no Record-Route, and the P-CSCF's address in place of the other party's
            Contact.""");

    public static final Setting<List<String>> EMERGENCY_NUMBERS = Setting.list(
            "pcscf.emergency-numbers", "112,911", PcscfSettings::digits, "Numbers that stand for urn:service:sos.");

    public static final Setting<List<Entry<String, Uri>>> SERVICE_ROUTES =
            Setting.pairs("pcscf.service-routes", "", Values::sipUri, """
            Where calls to service URNs go, as service=URI: sos=sip:10.0.0.9 for a server, or sos=sip:desk@ims.test for a
            subscriber. sos also covers sos.fire and its like. An emergency call with no route gets 380.""");

    public static final Setting<IpsecMode> IPSEC = Setting.choice("pcscf.ipsec.mode", IpsecMode.OFF, """
            Security agreement for phones with a SIM. kernel: install ESP associations with ip xfrm, which needs
            CAP_NET_ADMIN. record: negotiate, but protect nothing and only write ipsec-record.txt in the data folder.""");

    public static final Setting<Integer> IPSEC_SERVER_PORT = Setting.of(
            "pcscf.ipsec.server-port", "5063", Values::port, "The protected port that phones send requests to.");

    public static final Setting<List<Integer>> IPSEC_CLIENT_PORTS = Setting.list(
            "pcscf.ipsec.client-ports",
            "5064,5065",
            Values::port,
            "The protected ports that the P-CSCF sends from: at least two, since new associations overlap the old.");

    public static final Setting<List<Encryption>> IPSEC_ENCRYPTION = Setting.list(
            "pcscf.ipsec.encryption",
            "aes-cbc,des-ede3-cbc,null",
            text -> Values.choice(text, Encryption.class),
            "The ciphers to agree to, best first. With \"null\" alone, a capture stays readable.");

    private PcscfSettings() {}

    private static String digits(String text) {
        if (!text.matches("\\d+")) {
            throw new IllegalArgumentException("expected digits, such as 112");
        }
        return text;
    }
}
