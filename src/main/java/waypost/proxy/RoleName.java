package waypost.proxy;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import waypost.sip.Uri;

/** The roles that a node can run. The THIG is the part of the I-CSCF that stands on the network's border. */
public enum RoleName {
    PCSCF("P-CSCF"),
    ICSCF("I-CSCF"),
    THIG("THIG"),
    SCSCF("S-CSCF"),
    PRESENCE("Presence"),
    SMS("SMS"),
    MMTEL("MMTel"),
    /** Serves Cx, and takes no SIP. */
    HSS("HSS");

    private static final List<RoleName> ALL = List.of(values());

    private final String title;
    private final String user = name().toLowerCase(Locale.ROOT);

    RoleName(String title) {
        this.title = title;
    }

    /** The role that a URI's user part names. */
    public static @Nullable RoleName of(Uri uri) {
        for (RoleName role : ALL) {
            if (role.user.equals(uri.user())) {
                return role;
            }
        }
        return null;
    }

    public String title() {
        return title;
    }

    /** The user part of this role's URIs, and the name of its servlet in {@code sip.xml}. */
    public String user() {
        return user;
    }
}
