package waypost.sms.queue;

import waypost.net.Cause;

/** A submission that a limit keeps out. */
public final class QueueFullException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final String setting;

    QueueFullException(String whose, String setting, int most) {
        super(
                "Too many messages " + whose + " would be waiting: " + setting + " allows " + most + ".",
                null,
                false,
                false);
        this.setting = setting;
    }

    public Cause reason() {
        return Cause.of("sms-queue-full", String.valueOf(getMessage())).fixAt(Cause.Place.SETTING, setting);
    }
}
