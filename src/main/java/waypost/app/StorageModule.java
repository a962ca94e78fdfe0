package waypost.app;

/** Wires one part of the product. */
final class StorageModule implements Module {
    StorageModule(Basics basics) {}
}
