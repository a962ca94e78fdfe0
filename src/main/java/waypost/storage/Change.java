package waypost.storage;

/** One step of a write. An entity belongs to the database thread once it is handed over, so hand over a fresh one. */
public sealed interface Change {
    /** Inserts the entity, or replaces the row with its id. */
    record Put(Object entity) implements Change {}

    /** Deletes the row with this id, if there is one. The id must be a single column. */
    record Remove(Class<?> type, Object id) implements Change {}

    /** Tells the other nodes, once the rest of the write is committed. It costs nothing on an unshared database. */
    record Notice(String topic, String payload) implements Change {}

    static Change put(Object entity) {
        return new Put(entity);
    }

    static Change remove(Class<?> type, Object id) {
        return new Remove(type, id);
    }

    /**
     * A notice for the other nodes.
     *
     * @param topic one word
     * @param payload the key of what changed, for the others to read again; one too long to carry makes them resync
     */
    static Change notice(String topic, String payload) {
        return new Notice(topic, payload);
    }
}
