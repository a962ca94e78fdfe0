package waypost.presence.lists;

import java.util.HashMap;
import java.util.Map;
import waypost.identity.PublicId;
import waypost.net.Refusal;
import waypost.presence.body.Bodies;
import waypost.presence.pidf.Pidf;
import waypost.presence.pidf.PidfReader;
import waypost.proxy.Hop;
import waypost.proxy.Node;
import waypost.sip.SipRequest;
import waypost.xml.XmlElement;

/** This server's own subscriptions, to the members of lists whom other networks serve (RFC 4662 6). */
public final class BackEnds {
    private final Node node;
    private final int maxBytes;
    private final Map<String, BackEnd> byCallId = new HashMap<>();

    public BackEnds(Node node, int maxBytes) {
        this.node = node;
        this.maxBytes = maxBytes;
    }

    public int size() {
        return byCallId.size();
    }

    Member subscribe(ListInterest list, PublicId member, Runnable onChange) {
        BackEnd backEnd = new BackEnd(node, byCallId, list, member, onChange);
        backEnd.start();
        return backEnd;
    }

    void onNotify(Hop hop) {
        SipRequest notify = hop.request();
        BackEnd backEnd = byCallId.get(notify.callId());
        if (backEnd == null || !backEnd.holds(notify)) {
            throw new Refusal(481, "no-such-subscription", "The presence server holds no such subscription.");
        }
        XmlElement presence = notify.hasBody()
                ? Bodies.read(notify, Pidf.MEDIA_TYPE, maxBytes, bytes -> PidfReader.read(bytes, maxBytes))
                : null;
        backEnd.notified(notify, presence);
        hop.respond(notify.response(200));
    }
}
