package waypost.storage;

import java.security.SecureRandom;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.hibernate.StatelessSession;
import org.jspecify.annotations.Nullable;

/** The topics of a {@link ChangeBus}, over the carrier that its database allows. */
final class Notices implements ChangeBus, AutoCloseable {
    /** NOTIFY carries 8,000 bytes, and a character takes up to three. */
    private static final int LONGEST_MESSAGE = 2600;

    private final String sender = Long.toHexString(new SecureRandom().nextLong());
    private final Map<String, List<Listener>> topics = new ConcurrentHashMap<>();
    private final Executor sipThread;
    private final @Nullable Carrier carrier;

    private record Listener(Consumer<String> onNotice, Runnable resync) {}

    /** Takes messages to every node on the database, the sender included. */
    interface Carrier extends AutoCloseable {
        void send(StatelessSession session, List<String> messages);

        /** Returns once no later message can be missed without {@code onGap} being run. */
        void listen(Consumer<String> onMessage, Runnable onGap);

        @Override
        void close();
    }

    /** @param carrier null where there are no other nodes */
    Notices(@Nullable Carrier carrier, Executor sipThread) {
        this.carrier = carrier;
        this.sipThread = sipThread;
        if (carrier != null) {
            carrier.listen(this::receive, this::resync);
        }
    }

    @Override
    public void subscribe(String topic, Consumer<String> onNotice, Runnable resync) {
        topics.computeIfAbsent(topic, none -> new CopyOnWriteArrayList<>()).add(new Listener(onNotice, resync));
    }

    @Override
    public void publish(StatelessSession session, String topic, String payload) {
        send(session, List.of(new Change.Notice(topic, payload)));
    }

    void send(StatelessSession session, List<Change.Notice> notices) {
        if (carrier != null && !notices.isEmpty()) {
            carrier.send(session, notices.stream().map(this::message).toList());
        }
    }

    void resync() {
        topics.values().forEach(listeners -> listeners.forEach(listener -> sipThread.execute(listener.resync())));
    }

    private String message(Change.Notice notice) {
        String head = sender + " " + notice.topic();
        boolean fits = head.length() + notice.payload().length() < LONGEST_MESSAGE
                && notice.payload().indexOf(0) < 0;
        return fits ? head + " " + notice.payload() : head;
    }

    private void receive(String message) {
        String[] parts = message.split(" ", 3);
        if (parts.length < 2 || parts[0].equals(sender)) {
            return;
        }
        for (Listener listener : topics.getOrDefault(parts[1], List.of())) {
            sipThread.execute(
                    parts.length == 2
                            ? listener.resync()
                            : () -> listener.onNotice().accept(parts[2]));
        }
    }

    @Override
    public void close() {
        if (carrier != null) {
            carrier.close();
        }
    }
}
