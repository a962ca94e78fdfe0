package waypost.mmtel.call;

import org.jspecify.annotations.Nullable;
import waypost.mmtel.simservs.Circumstances;
import waypost.mmtel.simservs.Fact;

/** Why a call is diverted (TS 24.604 4.5.2.6.2.2). */
enum DiversionReason {
    UNCONDITIONAL(302, null, "forwards calls"),
    NOT_REGISTERED(404, Fact.NOT_REGISTERED, "is not registered"),
    BUSY(486, Fact.BUSY, "is busy"),
    NO_ANSWER(408, Fact.NO_ANSWER, "did not answer"),
    NOT_REACHABLE(503, Fact.NOT_REACHABLE, "is not reachable");

    private final int cause;
    private final @Nullable Fact fact;
    private final String words;

    DiversionReason(int cause, @Nullable Fact fact, String words) {
        this.cause = cause;
        this.fact = fact;
        this.words = words;
    }

    /**
     * What a failure says about the called user, if anything. To the statuses of 4.5.2.6.6 this adds 430 and 480, which
     * S-CSCFs give for a phone whose connection is gone.
     */
    static @Nullable DiversionReason of(int status, boolean hasProgressed) {
        return switch (status) {
            case 486, 600 -> BUSY;
            case 408, 480 -> hasProgressed ? NO_ANSWER : NOT_REACHABLE;
            case 430, 500, 503 -> hasProgressed ? null : NOT_REACHABLE;
            default -> null;
        };
    }

    int cause() {
        return cause;
    }

    String words() {
        return words;
    }

    Circumstances addTo(Circumstances call) {
        return fact == null ? call : call.with(fact);
    }
}
