package waypost.diameter.peer;

import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import waypost.diameter.Avp;
import waypost.diameter.Base;
import waypost.diameter.DiameterFault;
import waypost.diameter.DiameterMessage;
import waypost.diameter.Framer;
import waypost.net.Addresses;

/** One transport connection. It answers what is malformed, matches answers to requests, and runs the watchdog. */
final class Connection implements Framer.Sink {
    private static final Logger LOG = LoggerFactory.getLogger(Connection.class);

    final Connector.Link link;
    final Requests requests;

    /** How many of the peer's requests wait for their answer. */
    int inProgress;

    private final LocalNode local;
    private final Watchdog watchdog;
    private Owner owner;
    private boolean isClosed;

    /** Whoever decides what becomes of a connection. */
    interface Owner {
        /** A {@link DiameterFault} that it throws becomes the answer. */
        void onRequest(Connection connection, DiameterMessage request, byte[] bytes);

        /** The reason is the end of a sentence that begins with the peer's name. */
        void onClosed(Connection connection, String why);
    }

    Connection(LocalNode local, Connector.Link link, Owner owner) {
        this.local = local;
        this.link = link;
        this.owner = owner;
        watchdog = new Watchdog(local, this);
        requests = new Requests(local, link::write, watchdog::suspect);
        link.read(new Framer(local.messageBytes, this)::feed, this::close);
    }

    void handTo(Owner next) {
        owner = next;
    }

    Watchdog watchdog() {
        return watchdog;
    }

    boolean isClosed() {
        return isClosed;
    }

    String address() {
        return Addresses.hostPort(link.remote()).toString();
    }

    void answer(DiameterMessage request, List<Avp> body) {
        // RFC 6733 5.3.2: even a CEA that refuses describes its sender.
        write(local.answer(
                        request,
                        request.is(Base.CAPABILITIES_EXCHANGE)
                                ? LocalNode.join(body, local.capabilities(link.local()))
                                : body)
                .encode());
    }

    void write(byte[] answer) {
        if (!isClosed) {
            link.write(answer);
            requests.onAnswerWritten();
        }
    }

    void close(String why) {
        if (!isClosed) {
            isClosed = true;
            link.close();
            watchdog.stop();
            owner.onClosed(this, why);
            requests.failAll(why);
        }
    }

    @Override
    public void onMessage(byte[] bytes) {
        if (isClosed) {
            return;
        }
        watchdog.heard();
        DiameterMessage message;
        try {
            message = DiameterMessage.decode(bytes);
        } catch (DiameterFault fault) {
            refuse(DiameterMessage.salvage(bytes), fault);
            return;
        }
        if (!message.isRequest()) {
            requests.onAnswer(message, bytes);
            return;
        }
        try {
            owner.onRequest(this, message, bytes);
        } catch (DiameterFault fault) {
            refuse(message, fault);
        }
    }

    @Override
    public void onBadHeader(DiameterMessage header, DiameterFault fault, boolean isFatal) {
        refuse(header, fault);
        if (isFatal) {
            close("sent what is not Diameter");
        }
    }

    private void refuse(DiameterMessage message, DiameterFault fault) {
        LOG.debug("A Diameter message from {} was refused: {}", link.remote(), fault.sentence());
        if (message.isRequest()) {
            answer(message, fault.avps());
        } else {
            requests.onMalformedAnswer(message, fault);
        }
    }
}
