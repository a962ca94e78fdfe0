package waypost.server.phone;

import java.net.Inet6Address;
import java.net.InetAddress;
import waypost.net.Addresses;

/** The session descriptions that a phone sends. No media flows, so the port is only a number. */
public final class Offers {
    static final String MEDIA_TYPE = "application/sdp";

    private Offers() {}

    /** One audio stream with AMR, PCMU and telephone events. */
    public static String audio(Phone phone) {
        InetAddress address = phone.address().getAddress();
        String connection = (address instanceof Inet6Address ? "IN IP6 " : "IN IP4 ") + Addresses.bare(address);
        return String.join(
                "\r\n",
                "v=0",
                "o=- 1 " + phone.nextSdpVersion() + " " + connection,
                "s=-",
                "c=" + connection,
                "t=0 0",
                "m=audio 49170 RTP/AVP 97 0 101",
                "b=AS:80",
                "a=rtpmap:97 AMR/8000",
                "a=rtpmap:0 PCMU/8000",
                "a=rtpmap:101 telephone-event/8000",
                "");
    }

    /** That stream with mandatory QoS preconditions (RFC 3312), met or not at each end. */
    public static String withPreconditions(Phone phone, boolean localMet, boolean remoteMet) {
        return audio(phone)
                + String.join(
                        "\r\n",
                        "a=curr:qos local " + (localMet ? "sendrecv" : "none"),
                        "a=curr:qos remote " + (remoteMet ? "sendrecv" : "none"),
                        "a=des:qos mandatory local sendrecv",
                        "a=des:qos mandatory remote sendrecv",
                        "");
    }
}
