package waypost.media;

/** Settings of this package. */
public final class MediaSettings {
    private MediaSettings() {}
}
