package waypost.app;

/** One part of the product. Its constructor wires it, before the SIP thread starts; modules close in reverse order. */
interface Module extends AutoCloseable {

    @Override
    default void close() {}
}
