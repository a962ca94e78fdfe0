package waypost.relay;

import waypost.media.SessionDescription;

/**
 * An offer or an answer, on its way between the phone and the network.
 *
 * @param receiverTag empty until the receiver has chosen one
 */
record Sent(SessionDescription sdp, boolean isFromPhone, String senderTag, String receiverTag) {}
