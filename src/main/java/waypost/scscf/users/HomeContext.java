package waypost.scscf.users;

import java.util.Locale;
import java.util.regex.Pattern;
import waypost.hss.Subscription;
import waypost.identity.Escapes;
import waypost.identity.Imsi;
import waypost.sip.HostPort;
import waypost.sip.Params;
import waypost.sip.Uri;

/**
 * Reads a dialled number whose host or phone-context the handset made from the caller's own identities. A handset takes
 * its home domain from its default identity, and when that is a number, it takes the number.
 */
public final class HomeContext {
    private static final String CONTEXT = "phone-context";
    private static final Pattern NUMBER = Pattern.compile("\\+?[-.()*#0-9]++");

    private final Directory directory;
    private final Subscription caller;

    private HomeContext(Directory directory, Subscription caller) {
        this.directory = directory;
        this.caller = caller;
    }

    /** The URI with the home domain in place of such a host or context. Any other URI is returned as it is. */
    public static Uri applied(Uri dialled, Subscription caller, Directory directory) {
        int semicolon = dialled.user().indexOf(';');
        String digits = semicolon < 0 ? dialled.user() : dialled.user().substring(0, semicolon);
        return NUMBER.matcher(Escapes.decode(digits)).matches()
                ? new HomeContext(directory, caller).rewritten(dialled, digits)
                : dialled;
    }

    private Uri rewritten(Uri dialled, String digits) {
        Uri home = dialled.withParams(rewritten(dialled.params()));
        Params inUser = Params.parse(dialled.user().substring(digits.length()));
        if (inUser.has(CONTEXT)) {
            home = home.withUser(digits + rewritten(inUser));
        }
        return dialled.isSip() && !dialled.host().equalsIgnoreCase(directory.domain()) && isOwn(dialled.host())
                ? home.withHostPort(new HostPort(directory.domain(), HostPort.NO_PORT))
                : home;
    }

    private Params rewritten(Params params) {
        String context = params.get(CONTEXT);
        return context != null && isOwnContext(Escapes.decode(context).toLowerCase(Locale.ROOT))
                ? params.with(CONTEXT, directory.domain())
                : params;
    }

    private boolean isOwnContext(String context) {
        int at = context.indexOf('@');
        return isOwn(at < 0 ? context : context.substring(0, at))
                || caller.identities().stream()
                        .anyMatch(own -> isWithin(context, own.id().domain()));
    }

    /** One of the caller's numbers or user names, or the domain that their SIM implies (TS 23.003 13.2). */
    private boolean isOwn(String name) {
        return (NUMBER.matcher(name).matches()
                        && directory.belongsTo(new Uri("tel", name, "", HostPort.NO_PORT, Params.NONE, ""), caller))
                || caller.identities().stream().anyMatch(own -> own.id().user().equals(name) && name.indexOf('.') < 0)
                || Imsi.temporaryIdOf(caller.privateId())
                        .filter(id -> isWithin(name.toLowerCase(Locale.ROOT), id.domain()))
                        .isPresent();
    }

    private boolean isWithin(String name, String domain) {
        return !domain.isEmpty()
                && !domain.equals(directory.domain())
                && (name.equals(domain) || name.endsWith("." + domain));
    }
}
