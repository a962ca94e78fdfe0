package waypost.media.rx;

import java.net.Inet6Address;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import waypost.diameter.Avp;
import waypost.diameter.AvpType;
import waypost.media.bearer.AfSession;
import waypost.media.bearer.MediaComponent;
import waypost.media.bearer.ServiceInformation;

/** Writes the body of an AAR (TS 29.214 5.6.1). */
final class AaRequest {
    private static final int SIP_URI = 2;
    private static final int IPV6_BITS = 128;

    private AaRequest() {}

    /** Each names the phone, since Open5GS and PyHSS look for it in an update too. */
    static List<Avp> of(AfSession session, ServiceInformation media) {
        List<Avp> body = new ArrayList<>();
        body.add(Rx.AF_APPLICATION_IDENTIFIER.of("IMS Services"));
        media.components().forEach(component -> body.add(describe(component)));
        if (media.isForked()) {
            body.add(Rx.SIP_FORKING_INDICATION.of(1));
        }
        if (session.location().isEmpty()) {
            IntStream.of(Rx.LOSS_OF_BEARER, Rx.RECOVERY_OF_BEARER, Rx.RELEASE_OF_BEARER, Rx.FAILED_RESOURCES_ALLOCATION)
                    .forEach(action -> body.add(Rx.SPECIFIC_ACTION.of(action)));
        }
        body.add(
                Rx.SUBSCRIPTION_ID.of(Rx.SUBSCRIPTION_ID_TYPE.of(SIP_URI), Rx.SUBSCRIPTION_ID_DATA.of(session.user())));
        body.add(framed(session.address()));
        if (session.isEmergency()) {
            body.add(Rx.SERVICE_URN.of("sos"));
        }
        return body;
    }

    /** Open5GS takes a prefix only at its full length (RFC 3162 2.3). */
    private static Avp framed(InetAddress address) {
        byte[] bytes = address.getAddress();
        return address instanceof Inet6Address
                ? Rx.FRAMED_IPV6_PREFIX.of(ByteBuffer.allocate(2 + bytes.length)
                        .putShort((short) IPV6_BITS)
                        .put(bytes)
                        .array())
                : Rx.FRAMED_IP_ADDRESS.of(bytes);
    }

    @SuppressWarnings("EnumOrdinal") // Both enumerations are declared in the order of their AVP's values.
    private static Avp describe(MediaComponent component) {
        List<Avp> members = new ArrayList<>();
        members.add(Rx.MEDIA_COMPONENT_NUMBER.of(component.number()));
        component.flows().forEach(flow -> members.add(describe(flow)));
        members.add(Rx.MEDIA_TYPE.of(component.type().ordinal()));
        addRate(members, Rx.MAX_REQUESTED_BANDWIDTH_UL, component.uplink());
        addRate(members, Rx.MAX_REQUESTED_BANDWIDTH_DL, component.downlink());
        members.add(Rx.FLOW_STATUS.of(component.status().ordinal()));
        addRate(members, Rx.RS_BANDWIDTH, component.rtcpSenders());
        addRate(members, Rx.RR_BANDWIDTH, component.rtcpReceivers());
        return Rx.MEDIA_COMPONENT_DESCRIPTION.of(members);
    }

    private static Avp describe(MediaComponent.Flow flow) {
        List<Avp> members = new ArrayList<>();
        members.add(Rx.FLOW_NUMBER.of(flow.number()));
        flow.filters().forEach(filter -> members.add(Rx.FLOW_DESCRIPTION.of(filter)));
        if (flow.isRtcp()) {
            members.add(Rx.FLOW_USAGE.of(1));
        }
        return Rx.MEDIA_SUB_COMPONENT.of(members);
    }

    private static void addRate(List<Avp> members, AvpType type, long rate) {
        if (rate >= 0) {
            members.add(type.of(rate));
        }
    }
}
