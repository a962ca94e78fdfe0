package waypost.storage;

import java.util.function.Consumer;
import org.hibernate.StatelessSession;

/** Carries {@link Change#notice notices} to the other nodes on the same database. A node never hears its own. */
public interface ChangeBus {
    /**
     * Listens to a topic, on the SIP thread. Subscribe before loading the state that the notices keep fresh.
     *
     * @param onNotice takes each payload, in the order of the commits
     * @param resync runs when notices may have been missed, as after an outage
     */
    void subscribe(String topic, Consumer<String> onNotice, Runnable resync);

    /** Sends a notice from inside {@link Database#transact}: it leaves only if that work commits. */
    void publish(StatelessSession session, String topic, String payload);
}
