package waypost.trace;

/**
 * A message to or from a peer that speaks something other than SIP, such as Diameter. The trace keeps it as it is, so
 * it should hold little more than its bytes. All but {@link #size} and {@link #status} is asked only by readers, on any
 * thread, and must show no key.
 */
public interface PeerMessage {
    String DIAMETER = "Diameter";

    /**
     * What a ladder shows of it.
     *
     * @param label the words on its arrow, such as {@code UAA 5001}
     * @param method the name of its request, such as {@code UAR}
     * @param transaction the same for a request and its answer, on every node that sees them
     * @param sender the name of whoever made the request
     * @param user whom it is about, or empty
     */
    record Outline(String protocol, String label, String method, String transaction, String sender, String user) {}

    Outline outline();

    /** 0 for a request. For an answer, the HTTP or SIP status that is nearest in meaning. */
    int status();

    /** The message decoded, for people. */
    String text();

    /** What the pcap carries over TCP. */
    byte[] wire();

    /** About how many bytes of heap it keeps alive. */
    int size();
}
