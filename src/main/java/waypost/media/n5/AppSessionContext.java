package waypost.media.n5;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.net.Inet6Address;
import waypost.media.bearer.AfSession;
import waypost.media.bearer.MediaComponent;
import waypost.media.bearer.ServiceInformation;
import waypost.net.Addresses;

/** Writes the JSON that opens or changes an application session (TS 29.514 5.6.2). */
final class AppSessionContext {
    /** IMS_SBI, for RTCP's bandwidth and for forks. */
    private static final String FEATURES = "10";

    private AppSessionContext() {}

    /** It has no qosReference, since Open5GS refuses one that it was not given. */
    static String created(AfSession session, ServiceInformation media, String notificationUri) {
        ObjectNode request = requestOf(media)
                .put("afAppId", "IMS Services")
                .put("notifUri", notificationUri)
                .put("suppFeat", FEATURES)
                .put(
                        session.address() instanceof Inet6Address ? "ueIpv6" : "ueIpv4",
                        Addresses.bare(session.address()));
        return wrapped(session.isEmergency() ? request.put("servUrn", "sos") : request);
    }

    static String updated(ServiceInformation media) {
        return wrapped(requestOf(media).put("sipForkInd", media.isForked() ? "SEVERAL_DIALOGUES" : "SINGLE_DIALOGUE"));
    }

    private static String wrapped(ObjectNode request) {
        return request.objectNode().set("ascReqData", request).toString();
    }

    private static ObjectNode requestOf(ServiceInformation media) {
        ObjectNode request = JsonNodeFactory.instance.objectNode();
        ObjectNode components = request.putObject("medComponents");
        media.components()
                .forEach(component -> describe(component, components.putObject(Integer.toString(component.number()))));
        return request;
    }

    private static void describe(MediaComponent component, ObjectNode json) {
        json.put("medCompN", component.number())
                .put("medType", component.type().name())
                .put("fStatus", component.status().name().replace('_', '-'));
        putRate(json, "marBwUl", component.uplink());
        putRate(json, "marBwDl", component.downlink());
        putRate(json, "rrBw", component.rtcpReceivers());
        putRate(json, "rsBw", component.rtcpSenders());
        for (MediaComponent.Flow flow : component.flows()) {
            ObjectNode part = json.withObjectProperty("medSubComps")
                    .putObject(Integer.toString(flow.number()))
                    .put("fNum", flow.number())
                    .put("flowUsage", flow.isRtcp() ? "RTCP" : "NO_INFO");
            flow.filters().forEach(part.putArray("fDescs")::add);
        }
    }

    private static void putRate(ObjectNode json, String name, long rate) {
        if (rate >= 0) {
            json.put(name, rate > 0 && rate % 1000 == 0 ? rate / 1000 + " Kbps" : rate + " bps");
        }
    }
}
