package waypost.app;

/** Wires one part of the product. */
final class HssModule implements Module {
    HssModule(Basics basics, StorageModule storage) {}
}
