package waypost.storage;

/** Settings of this package. */
public final class StorageSettings {
    private StorageSettings() {}
}
