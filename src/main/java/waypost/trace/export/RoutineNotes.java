package waypost.trace.export;

import java.util.regex.Pattern;
import waypost.trace.report.Step;

/** The decisions that nearly every call has, and that say nothing of why it went as it did. */
final class RoutineNotes {
    private static final Pattern ROUTINE = Pattern.compile(String.join(
            "|",
            "Criterion \\d+ \\(\\S*\\) does not match: ",
            "The PDF (authorized|committed|revoked) the media",
            "The P-CSCF asserts \\S+, who is registered over ",
            "Serving \\S+: (originating|terminating, registered)\\.$",
            "The HSS \\S+ knows \\S+\\. The request goes to ",
            "The request goes down the flow that "));

    private RoutineNotes() {}

    static boolean includes(Step step) {
        return step instanceof Step.Decision decision
                && decision.cause() == null
                && ROUTINE.matcher(decision.sentence()).lookingAt();
    }
}
