package waypost.scscf;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import waypost.auth.DigestAlgorithm;
import waypost.config.Setting;
import waypost.config.Values;
import waypost.sip.Uri;

/** The registrar, service control and delivery. */
public final class ScscfSettings {
    public static final Setting<Duration> MIN_EXPIRES = Setting.duration(
            "scscf.min-expires",
            "60s",
            "The shortest registration, or reg event subscription. A shorter one gets 423.");
    public static final Setting<Duration> MAX_EXPIRES =
            Setting.duration("scscf.max-expires", "2h", "The longest registration. A longer one is cut to this.");
    public static final Setting<Integer> MAX_CONTACTS = Setting.number(
            "scscf.max-contacts",
            20,
            1,
            1000,
            "The most contacts that one subscriber may register. One more gets 403.");
    public static final Setting<Integer> MAX_FORKS = Setting.number(
            "scscf.max-forks",
            10,
            1,
            64,
            "The most devices that one request goes to: the preferred ones, then the newest.");
    public static final Setting<List<DigestAlgorithm>> DIGEST_ALGORITHMS = new Setting<>(
            "scscf.digest-algorithms",
            "MD5,SHA-256",
            "The password digests that are offered, in order, and accepted. Many phones read only the first offer.",
            true,
            ScscfSettings::digestAlgorithms);
    public static final Setting<List<String>> MD5_ONLY_AGENTS = Setting.list(
            "scscf.md5-only-agents",
            "baresip,JsSIP,SIP.js",
            Function.identity(),
            "Phones that give up when a 401 offers SHA-256 at all, by how their User-Agent begins. They are offered MD5 alone.");
    public static final Setting<Duration> NONCE_LIFETIME =
            Setting.duration("scscf.nonce-lifetime", "5m", "How long a challenge may be answered.");
    public static final Setting<Boolean> AKA_ON_REFRESH = Setting.flag(
            "scscf.aka-on-refresh",
            true,
            "Whether a SIM is challenged, and gets new keys, when it refreshes over its IPsec security association.");
    public static final Setting<Integer> SIGN_IN_FAILURES =
            Setting.number("scscf.sign-in-failures", 10, 1, 100_000, """
            How many wrong answers one address may give for one subscriber in a minute; it may give ten times as many for
            all together. After that it gets 403 with Retry-After for the rest of the minute.""");
    public static final Setting<Optional<Uri>> PRESENCE_SERVER = Setting.optional(
            "scscf.presence-server",
            Values::sipUri,
            "Where the default profile sends presence. Empty: this node if it runs the presence role, else nowhere.");
    public static final Setting<Optional<Uri>> SMS_SERVER = Setting.optional(
            "scscf.sms-server",
            Values::sipUri,
            "Where the default profile sends SMS. Empty: this node if it runs the sms role, else nowhere.");
    public static final Setting<Optional<Uri>> MMTEL_SERVER = Setting.optional(
            "scscf.mmtel-server",
            Values::sipUri,
            "Where the default profile finds call services. Empty: this node if it runs the mmtel role, else nowhere.");
    public static final Setting<Duration> SERVER_TIMEOUT = Setting.duration(
            "scscf.application-server-timeout",
            "4s",
            "How long an application server may give no sign of life before its criterion's default handling applies.");
    public static final Setting<Integer> MAX_SERVERS = Setting.number(
            "scscf.max-application-servers",
            10,
            1,
            30,
            "The most application servers that one request may visit for one user. One more gets 483.");

    private ScscfSettings() {}

    private static List<DigestAlgorithm> digestAlgorithms(List<String> names) {
        List<DigestAlgorithm> algorithms = names.stream()
                .flatMap(name -> Stream.of(DigestAlgorithm.MD5, DigestAlgorithm.SHA_256)
                        .filter(algorithm -> algorithm.token().equalsIgnoreCase(name)))
                .toList();
        if (algorithms.isEmpty() || algorithms.size() != names.size()) {
            throw new IllegalArgumentException("expected MD5, SHA-256 or both");
        }
        return algorithms;
    }
}
