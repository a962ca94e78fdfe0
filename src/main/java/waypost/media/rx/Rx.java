package waypost.media.rx;

import static waypost.diameter.AvpType.Format.ADDRESS;
import static waypost.diameter.AvpType.Format.BARE_IPV4;
import static waypost.diameter.AvpType.Format.GROUPED;
import static waypost.diameter.AvpType.Format.INT32;
import static waypost.diameter.AvpType.Format.OCTETS;
import static waypost.diameter.AvpType.Format.TEXT;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import waypost.diameter.Application;
import waypost.diameter.AvpTable;
import waypost.diameter.AvpType;
import waypost.diameter.Base;
import waypost.diameter.Command;
import waypost.diameter.Result;

/** The commands and AVPs of Rx (TS 29.214 5). */
public final class Rx {
    public static final int ID = 16_777_236;

    public static final Command AA = new Command(265, "AA", "AA");
    public static final Command RE_AUTH = new Command(258, "RA", "Re-Auth");
    public static final Command ABORT_SESSION = new Command(274, "AS", "Abort-Session");
    public static final Command SESSION_TERMINATION = new Command(275, "ST", "Session-Termination");

    public static final Result REQUESTED_SERVICE_NOT_AUTHORIZED = new Result(5063, Base.TGPP);
    public static final Result IP_CAN_SESSION_NOT_AVAILABLE = new Result(5065, Base.TGPP);

    /** Values of Specific-Action. */
    public static final int LOSS_OF_BEARER = 2;

    public static final int RECOVERY_OF_BEARER = 3;
    public static final int RELEASE_OF_BEARER = 4;
    public static final int FAILED_RESOURCES_ALLOCATION = 9;

    private static final AvpTable IETF = new AvpTable(0);
    public static final AvpType FRAMED_IP_ADDRESS = IETF.add(8, "Framed-IP-Address", BARE_IPV4);
    public static final AvpType FRAMED_IPV6_PREFIX = IETF.add(97, "Framed-IPv6-Prefix", OCTETS);
    public static final AvpType SUBSCRIPTION_ID = IETF.add(443, "Subscription-Id", GROUPED);
    public static final AvpType SUBSCRIPTION_ID_DATA = IETF.add(444, "Subscription-Id-Data", TEXT);
    public static final AvpType SUBSCRIPTION_ID_TYPE =
            IETF.enumerated(450, "Subscription-Id-Type", "END_USER_E164", "END_USER_IMSI", "END_USER_SIP_URI");

    private static final AvpTable TGPP = new AvpTable(Base.TGPP);
    public static final AvpType ABORT_CAUSE = TGPP.enumerated(
            500,
            "Abort-Cause",
            "BEARER_RELEASED",
            "INSUFFICIENT_SERVER_RESOURCES",
            "INSUFFICIENT_BEARER_RESOURCES",
            "PS_TO_CS_HANDOVER");
    public static final AvpType AF_APPLICATION_IDENTIFIER = TGPP.add(504, "AF-Application-Identifier", OCTETS);
    public static final AvpType FLOW_DESCRIPTION = TGPP.add(507, "Flow-Description", TEXT);
    public static final AvpType FLOW_NUMBER = TGPP.add(509, "Flow-Number", INT32);
    public static final AvpType FLOWS = TGPP.add(510, "Flows", GROUPED);
    public static final AvpType FLOW_STATUS =
            TGPP.enumerated(511, "Flow-Status", "ENABLED-UPLINK", "ENABLED-DOWNLINK", "ENABLED", "DISABLED", "REMOVED");
    public static final AvpType FLOW_USAGE =
            TGPP.enumerated(512, "Flow-Usage", "NO_INFORMATION", "RTCP", "AF_SIGNALLING");
    public static final AvpType SPECIFIC_ACTION = TGPP.enumerated(
            513,
            "Specific-Action",
            Map.of(
                    LOSS_OF_BEARER, "INDICATION_OF_LOSS_OF_BEARER",
                    RECOVERY_OF_BEARER, "INDICATION_OF_RECOVERY_OF_BEARER",
                    RELEASE_OF_BEARER, "INDICATION_OF_RELEASE_OF_BEARER",
                    FAILED_RESOURCES_ALLOCATION, "INDICATION_OF_FAILED_RESOURCES_ALLOCATION"));
    public static final AvpType MAX_REQUESTED_BANDWIDTH_DL = TGPP.add(515, "Max-Requested-Bandwidth-DL", INT32);
    public static final AvpType MAX_REQUESTED_BANDWIDTH_UL = TGPP.add(516, "Max-Requested-Bandwidth-UL", INT32);
    public static final AvpType MEDIA_COMPONENT_DESCRIPTION = TGPP.add(517, "Media-Component-Description", GROUPED);
    public static final AvpType MEDIA_COMPONENT_NUMBER = TGPP.add(518, "Media-Component-Number", INT32);
    public static final AvpType MEDIA_SUB_COMPONENT = TGPP.add(519, "Media-Sub-Component", GROUPED);
    public static final AvpType MEDIA_TYPE = TGPP.enumerated(520, "Media-Type", "AUDIO", "VIDEO");
    public static final AvpType RR_BANDWIDTH = TGPP.add(521, "RR-Bandwidth", INT32);
    public static final AvpType RS_BANDWIDTH = TGPP.add(522, "RS-Bandwidth", INT32);
    public static final AvpType SIP_FORKING_INDICATION =
            TGPP.enumerated(523, "SIP-Forking-Indication", "SINGLE_DIALOGUE", "SEVERAL_DIALOGUES");
    public static final AvpType SERVICE_URN = TGPP.add(525, "Service-URN", OCTETS);

    // What a PCRF may add to an answer or a RAR. Known, so that they are shown by name and not refused.
    static {
        IETF.add(449, "Final-Unit-Action", INT32);
        TGPP.add(501, "Access-Network-Charging-Address", ADDRESS);
        TGPP.add(502, "Access-Network-Charging-Identifier", GROUPED);
        TGPP.add(503, "Access-Network-Charging-Identifier-Value", OCTETS);
        TGPP.add(526, "Acceptable-Service-Info", GROUPED);
        TGPP.add(1027, "IP-CAN-Type", INT32);
        TGPP.optional(1032, "RAT-Type", INT32);
    }

    public static final Application APPLICATION = new Application(
            ID,
            Base.TGPP,
            "Rx",
            List.of(AA, RE_AUTH, ABORT_SESSION, SESSION_TERMINATION),
            Stream.concat(IETF.types().stream(), TGPP.types().stream()).toList(),
            Map.of(
                    5061, "INVALID_SERVICE_INFORMATION",
                    5062, "FILTER_RESTRICTIONS",
                    5063, "REQUESTED_SERVICE_NOT_AUTHORIZED",
                    5064, "DUPLICATED_AF_SESSION",
                    5065, "IP-CAN_SESSION_NOT_AVAILABLE",
                    5066, "UNAUTHORIZED_NON_EMERGENCY_SESSION"),
            List.of(Base.AUTH_APPLICATION_ID.of(ID)));

    private Rx() {}
}
