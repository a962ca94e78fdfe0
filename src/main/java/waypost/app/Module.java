package waypost.app;

/** One part of the product. Its constructor wires it, before the SIP thread starts; modules close in reverse order. */
interface Module extends AutoCloseable {

    /** The node is about to stop, and the SIP thread still runs. */
    default void beforeStop() {}

    @Override
    default void close() {}
}
