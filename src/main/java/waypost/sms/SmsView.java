package waypost.sms;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import waypost.events.Futures;
import waypost.identity.PublicId;
import waypost.net.Refusal;
import waypost.sms.pdu.SmsAddress;
import waypost.sms.queue.MessageLog;
import waypost.sms.queue.MessageState;
import waypost.sms.queue.QueueFullException;
import waypost.sms.queue.Queues;
import waypost.sms.queue.StoredMessage;
import waypost.sms.users.Directory;
import waypost.sms.users.User;

/** What an admin sees and does. Its methods block, so they are not for the SIP thread. */
public final class SmsView {
    private static final String DEFAULT_SENDER = "Waypost";

    private final Directory directory;
    private final Queues queues;
    private final PlainTexts texts;
    private final MessageLog log;

    SmsView(Directory directory, Queues queues, PlainTexts texts, MessageLog log) {
        this.directory = directory;
        this.queues = queues;
        this.texts = texts;
        this.log = log;
    }

    /**
     * Stores a text, and returns its parts. It is refused with 404 for an unknown recipient, 413 if it is too long, and
     * 429 if their queue is full.
     *
     * @param from a number, a name or a SIP identity; empty for the product's name
     * @throws IllegalArgumentException if {@code from} or {@code to} is not what it should be
     */
    public List<StoredMessage> send(String from, String to, String text) {
        PublicId recipient = directory.identities().parse(to);
        Optional<User> sender = from.contains("@") || from.contains(":")
                ? Optional.of(Futures.join(
                        directory.asserted(List.of(directory.identities().parse(from)))))
                : Optional.empty();
        SmsAddress originator = sender.map(directory.numbers()::addressOf).orElseGet(() -> madeUp(from));
        String identity = sender.map(user -> user.id().text()).orElse("");
        try {
            return Futures.join(texts.submit(identity, originator, recipient, text, "", ""))
                    .parts();
        } catch (QueueFullException full) {
            throw new Refusal(429, full.reason());
        }
    }

    private static SmsAddress madeUp(String from) {
        try {
            return SmsAddress.parse(from.isEmpty() ? DEFAULT_SENDER : from);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("from: " + e.getMessage() + ", or a SIP identity", e);
        }
    }

    /** The messages whose sender or recipient holds a text, or is the user that it names. */
    public MessageLog.Page search(String text, @Nullable MessageState state, int offset, int limit) {
        return log.search(text, userNamedBy(text).orElse("-"), state, offset, limit);
    }

    public Optional<StoredMessage> find(String id) {
        return log.find(id);
    }

    /** Returns false unless the message was waiting. */
    public boolean cancel(String id) {
        return Futures.join(queues.cancel(id));
    }

    private Optional<String> userNamedBy(String text) {
        try {
            return Futures.join(directory.known(directory.identities().parse(text)))
                    .map(user -> user.id().text());
        } catch (IllegalArgumentException e) {
            return Optional.empty();
        }
    }
}
