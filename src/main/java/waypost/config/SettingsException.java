package waypost.config;

/** A fault in the settings or the machine that keeps a node from starting. Its message is the one line a user sees. */
public final class SettingsException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public SettingsException(String line) {
        super(line);
    }

    public SettingsException(String line, Throwable cause) {
        super(line, cause);
    }
}
