package waypost.diameter;

import static waypost.diameter.AvpType.Format.ADDRESS;
import static waypost.diameter.AvpType.Format.GROUPED;
import static waypost.diameter.AvpType.Format.INT32;
import static waypost.diameter.AvpType.Format.OCTETS;
import static waypost.diameter.AvpType.Format.TEXT;

import java.util.List;
import java.util.Map;

/** The commands and AVPs of the base protocol (RFC 6733 3.1 and 4.5). */
public final class Base {
    /** The vendor number of 3GPP. */
    public static final int TGPP = 10415;

    /** The application that a relay advertises. */
    public static final int RELAY = 0xffffffff;

    public static final Command CAPABILITIES_EXCHANGE = new Command(257, "CE", "Capabilities-Exchange");
    public static final Command DEVICE_WATCHDOG = new Command(280, "DW", "Device-Watchdog");
    public static final Command DISCONNECT_PEER = new Command(282, "DP", "Disconnect-Peer");

    private static final AvpTable IETF = new AvpTable(0);

    public static final AvpType USER_NAME = IETF.add(1, "User-Name", TEXT);
    public static final AvpType HOST_IP_ADDRESS = IETF.add(257, "Host-IP-Address", ADDRESS);
    public static final AvpType AUTH_APPLICATION_ID = IETF.add(258, "Auth-Application-Id", INT32);
    public static final AvpType ACCT_APPLICATION_ID = IETF.add(259, "Acct-Application-Id", INT32);
    public static final AvpType VENDOR_SPECIFIC_APPLICATION_ID =
            IETF.add(260, "Vendor-Specific-Application-Id", GROUPED);
    public static final AvpType SESSION_ID = IETF.add(263, "Session-Id", TEXT);
    public static final AvpType ORIGIN_HOST = IETF.add(264, "Origin-Host", TEXT);
    public static final AvpType SUPPORTED_VENDOR_ID = IETF.add(265, "Supported-Vendor-Id", INT32);
    public static final AvpType VENDOR_ID = IETF.add(266, "Vendor-Id", INT32);
    public static final AvpType RESULT_CODE = IETF.enumerated(268, "Result-Code", Result.names());
    public static final AvpType PRODUCT_NAME = IETF.optional(269, "Product-Name", TEXT);
    public static final AvpType DISCONNECT_CAUSE =
            IETF.enumerated(273, "Disconnect-Cause", "REBOOTING", "BUSY", "DO_NOT_WANT_TO_TALK_TO_YOU");
    public static final AvpType AUTH_SESSION_STATE =
            IETF.enumerated(277, "Auth-Session-State", "STATE_MAINTAINED", "NO_STATE_MAINTAINED");
    public static final AvpType ORIGIN_STATE_ID = IETF.add(278, "Origin-State-Id", INT32);
    public static final AvpType FAILED_AVP = IETF.add(279, "Failed-AVP", GROUPED);
    public static final AvpType ERROR_MESSAGE = IETF.optional(281, "Error-Message", TEXT);
    public static final AvpType DESTINATION_REALM = IETF.add(283, "Destination-Realm", TEXT);
    public static final AvpType PROXY_INFO = IETF.add(284, "Proxy-Info", GROUPED);
    public static final AvpType DESTINATION_HOST = IETF.add(293, "Destination-Host", TEXT);
    public static final AvpType TERMINATION_CAUSE = IETF.enumerated(
            295,
            "Termination-Cause",
            Map.of(
                    1,
                    "LOGOUT",
                    2,
                    "SERVICE_NOT_PROVIDED",
                    3,
                    "BAD_ANSWER",
                    4,
                    "ADMINISTRATIVE",
                    5,
                    "LINK_BROKEN",
                    8,
                    "SESSION_TIMEOUT"));
    public static final AvpType ORIGIN_REALM = IETF.add(296, "Origin-Realm", TEXT);
    public static final AvpType EXPERIMENTAL_RESULT = IETF.add(297, "Experimental-Result", GROUPED);
    public static final AvpType EXPERIMENTAL_RESULT_CODE = IETF.add(298, "Experimental-Result-Code", INT32);
    public static final AvpType INBAND_SECURITY_ID =
            IETF.enumerated(299, "Inband-Security-Id", "NO_INBAND_SECURITY", "TLS");

    // Known, so that they are shown by name and not refused.
    static {
        IETF.add(25, "Class", OCTETS);
        IETF.add(27, "Session-Timeout", INT32);
        IETF.add(33, "Proxy-State", OCTETS);
        IETF.add(55, "Event-Timestamp", INT32);
        IETF.optional(267, "Firmware-Revision", INT32);
        IETF.add(274, "Auth-Request-Type", INT32);
        IETF.add(276, "Auth-Grace-Period", INT32);
        IETF.add(280, "Proxy-Host", TEXT);
        IETF.add(282, "Route-Record", TEXT);
        IETF.add(285, "Re-Auth-Request-Type", INT32);
        IETF.add(291, "Authorization-Lifetime", INT32);
        IETF.add(292, "Redirect-Host", TEXT);
        IETF.optional(294, "Error-Reporting-Host", TEXT);
        IETF.optional(301, "DRMP", INT32);
    }

    static final Application APPLICATION = new Application(
            0,
            0,
            "base protocol",
            List.of(CAPABILITIES_EXCHANGE, DEVICE_WATCHDOG, DISCONNECT_PEER),
            IETF.types(),
            Map.of(),
            List.of());

    private Base() {}

    /** The Vendor-Specific-Application-Id of an application. */
    public static Avp vendorApplication(int vendor, int application) {
        return VENDOR_SPECIFIC_APPLICATION_ID.of(VENDOR_ID.of(vendor), AUTH_APPLICATION_ID.of(application));
    }
}
