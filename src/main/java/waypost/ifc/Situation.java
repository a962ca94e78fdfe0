package waypost.ifc;

import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import waypost.sip.Methods;
import waypost.sip.SipRequest;

/**
 * What criteria are evaluated against.
 *
 * @param registered whether the served user is, which picks the part of the profile
 * @param registration null unless the request is a REGISTER
 * @param uriAliases other spellings of the Request-URI, so that every form of a number meets the same criteria
 * @param evaluation what criteria have found out so far; a situation is therefore for one thread
 */
public record Situation(
        SipRequest request,
        SessionCase sessionCase,
        boolean registered,
        @Nullable RegistrationType registration,
        Supplier<List<String>> uriAliases,
        Evaluation evaluation) {
    public Situation(
            SipRequest request,
            SessionCase sessionCase,
            boolean registered,
            @Nullable RegistrationType registration,
            Supplier<List<String>> uriAliases) {
        this(request, sessionCase, registered, registration, uriAliases, new Evaluation());
    }

    /** The situation that a session case implies. A REGISTER counts as an initial one. */
    public static Situation of(SipRequest request, SessionCase sessionCase) {
        return new Situation(
                request,
                sessionCase,
                sessionCase != SessionCase.TERMINATING_UNREGISTERED
                        && sessionCase != SessionCase.ORIGINATING_UNREGISTERED,
                request.is(Methods.REGISTER) ? RegistrationType.INITIAL : null,
                List::of);
    }
}
