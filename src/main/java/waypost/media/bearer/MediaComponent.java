package waypost.media.bearer;

import java.util.List;

/**
 * One media line as the packet core must know it (TS 29.213 6.2). Rates are in bits per second, and -1 if unknown.
 *
 * @param number the position of its line, from 1
 * @param rtcpReceivers from {@code b=RR}
 * @param rtcpSenders from {@code b=RS}
 */
public record MediaComponent(
        int number,
        Type type,
        FlowStatus status,
        long uplink,
        long downlink,
        long rtcpReceivers,
        long rtcpSenders,
        List<Flow> flows) {
    /** In the order of Media-Type. Open5GS refuses a whole request for any other. */
    public enum Type {
        AUDIO,
        VIDEO
    }

    /** In the order of Flow-Status. */
    public enum FlowStatus {
        ENABLED_UPLINK,
        ENABLED_DOWNLINK,
        ENABLED,
        DISABLED,
        REMOVED
    }

    /**
     * The packets of RTP, or of RTCP. Open5GS adds the bandwidth once more for RTCP unless that has a flow of its own.
     *
     * @param filters IPFilterRules (RFC 6733 4.3.1), the downlink first
     */
    public record Flow(int number, boolean isRtcp, List<String> filters) {}

    MediaComponent disabled() {
        return new MediaComponent(
                number, type, FlowStatus.DISABLED, uplink, downlink, rtcpReceivers, rtcpSenders, flows);
    }

    static MediaComponent removed(int number, Type type) {
        return new MediaComponent(number, type, FlowStatus.REMOVED, -1, -1, -1, -1, List.of());
    }
}
