package waypost.presence.rules;

import waypost.presence.pidf.View;

/** What the rules give one watcher. */
public record Grant(Handling handling, View view) {
    /** What users get of themselves. */
    public static final Grant EVERYTHING = new Grant(Handling.ALLOW, View.FULL);
}
