package waypost.auth;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import waypost.sip.Uri;

/**
 * The S-CSCF's entry in Service-Route. It names the registration that it was given for, so that the S-CSCF need not take
 * a P-CSCF's word for whose a request is (TS 24.229 5.4.1.2.2F).
 */
public final class ServiceRoute {
    private static final String REGISTRATION = "reg";

    private ServiceRoute() {}

    /** The entry for originating requests at a CSCF. The id may be empty. */
    public static Uri entry(Uri cscf, String registrationId) {
        Uri originating = cscf.withParam("orig", null);
        return registrationId.isEmpty() ? originating : originating.withParam(REGISTRATION, registrationId);
    }

    /** The registration that an entry names, or empty. */
    public static String registrationIn(@Nullable Uri entry) {
        return entry == null ? "" : Objects.requireNonNullElse(entry.param(REGISTRATION), "");
    }
}
