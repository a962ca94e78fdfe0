package waypost.hss.cx;

import static waypost.diameter.AvpType.Format.GROUPED;
import static waypost.diameter.AvpType.Format.INT32;
import static waypost.diameter.AvpType.Format.OCTETS;
import static waypost.diameter.AvpType.Format.SECRET;
import static waypost.diameter.AvpType.Format.TEXT;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import waypost.diameter.Application;
import waypost.diameter.Avp;
import waypost.diameter.AvpTable;
import waypost.diameter.AvpType;
import waypost.diameter.Base;
import waypost.diameter.Command;
import waypost.diameter.Result;
import waypost.identity.Identities;
import waypost.identity.PublicId;
import waypost.sip.SipSyntaxException;
import waypost.sip.Uri;

/** The commands, AVPs and results of Cx (TS 29.229 6). */
public final class Cx {
    public static final Command USER_AUTHORIZATION = new Command(300, "UA", "User-Authorization");
    public static final Command SERVER_ASSIGNMENT = new Command(301, "SA", "Server-Assignment");
    public static final Command LOCATION_INFO = new Command(302, "LI", "Location-Info");
    public static final Command MULTIMEDIA_AUTH = new Command(303, "MA", "Multimedia-Auth");
    public static final Command REGISTRATION_TERMINATION = new Command(304, "RT", "Registration-Termination");
    public static final Command PUSH_PROFILE = new Command(305, "PP", "Push-Profile");

    public static final String AKA = "Digest-AKAv1-MD5";
    public static final String SIP_DIGEST = "SIP Digest";

    /** The scheme that leaves the choice to the HSS. */
    public static final String UNKNOWN = "Unknown";

    private static final int ID = 16777216;
    private static final int NO_STATE_MAINTAINED = 1;
    private static final Map<Integer, String> RESULTS = new HashMap<>();

    public static final Result FIRST_REGISTRATION = result(2001, "FIRST_REGISTRATION");
    public static final Result SUBSEQUENT_REGISTRATION = result(2002, "SUBSEQUENT_REGISTRATION");
    public static final Result UNREGISTERED_SERVICE = result(2003, "UNREGISTERED_SERVICE");
    public static final Result SERVER_NAME_NOT_STORED = result(2004, "SERVER_NAME_NOT_STORED");
    public static final Result USER_UNKNOWN = result(5001, "USER_UNKNOWN");
    public static final Result IDENTITIES_DONT_MATCH = result(5002, "IDENTITIES_DONT_MATCH");
    public static final Result IDENTITY_NOT_REGISTERED = result(5003, "IDENTITY_NOT_REGISTERED");
    public static final Result ROAMING_NOT_ALLOWED = result(5004, "ROAMING_NOT_ALLOWED");
    public static final Result IDENTITY_ALREADY_REGISTERED = result(5005, "IDENTITY_ALREADY_REGISTERED");
    public static final Result AUTH_SCHEME_NOT_SUPPORTED = result(5006, "AUTH_SCHEME_NOT_SUPPORTED");
    public static final Result NOT_SUPPORTED_USER_DATA = result(5009, "NOT_SUPPORTED_USER_DATA");

    private static final AvpTable IETF = new AvpTable(0);
    private static final AvpTable TGPP = new AvpTable(Base.TGPP);

    public static final AvpType DIGEST_REALM = IETF.add(104, "Digest-Realm", TEXT);
    public static final AvpType DIGEST_QOP = IETF.add(110, "Digest-Qop", TEXT);
    public static final AvpType DIGEST_ALGORITHM = IETF.add(111, "Digest-Algorithm", TEXT);
    public static final AvpType DIGEST_HA1 = IETF.add(121, "Digest-HA1", SECRET);
    public static final AvpType VISITED_NETWORK_IDENTIFIER = TGPP.add(600, "Visited-Network-Identifier", OCTETS);
    public static final AvpType PUBLIC_IDENTITY = TGPP.add(601, "Public-Identity", TEXT);
    public static final AvpType SERVER_NAME = TGPP.add(602, "Server-Name", TEXT);
    public static final AvpType SERVER_CAPABILITIES = TGPP.add(603, "Server-Capabilities", GROUPED);
    public static final AvpType MANDATORY_CAPABILITY = TGPP.add(604, "Mandatory-Capability", INT32);
    public static final AvpType OPTIONAL_CAPABILITY = TGPP.add(605, "Optional-Capability", INT32);
    public static final AvpType USER_DATA = TGPP.add(606, "User-Data", OCTETS);
    public static final AvpType SIP_NUMBER_AUTH_ITEMS = TGPP.add(607, "SIP-Number-Auth-Items", INT32);
    public static final AvpType SIP_AUTHENTICATION_SCHEME = TGPP.add(608, "SIP-Authentication-Scheme", TEXT);
    public static final AvpType SIP_AUTHENTICATE = TGPP.add(609, "SIP-Authenticate", OCTETS);
    public static final AvpType SIP_AUTHORIZATION = TGPP.add(610, "SIP-Authorization", SECRET);
    public static final AvpType SIP_AUTH_DATA_ITEM = TGPP.add(612, "SIP-Auth-Data-Item", GROUPED);
    public static final AvpType SIP_ITEM_NUMBER = TGPP.add(613, "SIP-Item-Number", INT32);
    public static final AvpType SERVER_ASSIGNMENT_TYPE =
            TGPP.enumerated(614, "Server-Assignment-Type", names(Assignment.values()));
    public static final AvpType DEREGISTRATION_REASON = TGPP.add(615, "Deregistration-Reason", GROUPED);
    public static final AvpType REASON_CODE = TGPP.enumerated(616, "Reason-Code", names(Termination.values()));
    public static final AvpType REASON_INFO = TGPP.add(617, "Reason-Info", TEXT);
    public static final AvpType USER_AUTHORIZATION_TYPE =
            TGPP.enumerated(623, "User-Authorization-Type", names(Authorization.values()));
    public static final AvpType USER_DATA_ALREADY_AVAILABLE =
            TGPP.enumerated(624, "User-Data-Already-Available", "NOT_AVAILABLE", "ALREADY_AVAILABLE");
    public static final AvpType CONFIDENTIALITY_KEY = TGPP.add(625, "Confidentiality-Key", SECRET);
    public static final AvpType INTEGRITY_KEY = TGPP.add(626, "Integrity-Key", SECRET);
    public static final AvpType ORIGINATING_REQUEST = TGPP.enumerated(633, "Originating-Request", "ORIGINATING");
    public static final AvpType SIP_DIGEST_AUTHENTICATE = TGPP.optional(635, "SIP-Digest-Authenticate", GROUPED);

    // Known, so that they are shown by name or masked, and not refused.
    static {
        TGPP.add(611, "SIP-Authentication-Context", OCTETS);
        TGPP.add(618, "Charging-Information", GROUPED);
        TGPP.add(619, "Primary-Event-Charging-Function-Name", TEXT);
        TGPP.add(620, "Secondary-Event-Charging-Function-Name", TEXT);
        TGPP.add(621, "Primary-Charging-Collection-Function-Name", TEXT);
        TGPP.add(622, "Secondary-Charging-Collection-Function-Name", TEXT);
        TGPP.optional(628, "Supported-Features", GROUPED);
        TGPP.optional(629, "Feature-List-ID", INT32);
        TGPP.optional(630, "Feature-List", INT32);
        TGPP.optional(632, "Associated-Identities", GROUPED);
        TGPP.optional(634, "Wildcarded-Public-Identity", TEXT);
        TGPP.optional(637, "UAR-Flags", INT32);
        TGPP.optional(648, "Multiple-Registration-Indication", INT32);
        TGPP.optional(650, "Session-Priority", INT32);
        TGPP.optional(663, "Alternate-Digest-HA1", SECRET);
    }

    public static final Application APPLICATION = new Application(
            ID,
            Base.TGPP,
            "Cx",
            List.of(
                    USER_AUTHORIZATION,
                    SERVER_ASSIGNMENT,
                    LOCATION_INFO,
                    MULTIMEDIA_AUTH,
                    REGISTRATION_TERMINATION,
                    PUSH_PROFILE),
            Stream.concat(IETF.types().stream(), TGPP.types().stream()).toList(),
            Map.copyOf(RESULTS),
            List.of(Base.vendorApplication(Base.TGPP, ID), Base.AUTH_SESSION_STATE.of(NO_STATE_MAINTAINED)));

    /** Server-Assignment-Type, in the order of its values. */
    public enum Assignment {
        NO_ASSIGNMENT,
        REGISTRATION,
        RE_REGISTRATION,
        UNREGISTERED_USER,
        TIMEOUT_DEREGISTRATION,
        USER_DEREGISTRATION,
        TIMEOUT_DEREGISTRATION_STORE_SERVER_NAME,
        USER_DEREGISTRATION_STORE_SERVER_NAME,
        ADMINISTRATIVE_DEREGISTRATION,
        AUTHENTICATION_FAILURE,
        AUTHENTICATION_TIMEOUT,
        DEREGISTRATION_TOO_MUCH_DATA
    }

    /** Reason-Code, in the order of its values. */
    public enum Termination {
        PERMANENT_TERMINATION,
        NEW_SERVER_ASSIGNED,
        SERVER_CHANGE,
        REMOVE_S_CSCF
    }

    /** User-Authorization-Type, in the order of its values. */
    public enum Authorization {
        REGISTRATION,
        DE_REGISTRATION,
        REGISTRATION_AND_CAPABILITIES
    }

    private Cx() {}

    /** The identity that a Public-Identity names. */
    public static PublicId identityIn(Avp avp, Identities identities) {
        try {
            return identities.of(Uri.parse(avp.text()));
        } catch (SipSyntaxException e) {
            throw avp.invalid("Public-Identity is not a SIP or tel URI.");
        }
    }

    /** The private identity of a phone that names none (TS 24.229 5.3.1.2). */
    public static String derivedName(PublicId id) {
        return id.isTel() ? id.user() : id.text().substring(id.text().indexOf(':') + 1);
    }

    private static Result result(int code, String name) {
        RESULTS.put(code, name);
        return new Result(code, Base.TGPP);
    }

    private static String[] names(Enum<?>[] values) {
        return Arrays.stream(values).map(Enum::name).toArray(String[]::new);
    }
}
