package waypost.testkit;

import java.util.ArrayList;
import java.util.List;
import waypost.sip.NameAddress;
import waypost.sip.Params;
import waypost.sip.SipMessage;
import waypost.sip.Uri;

/** Reads route headers in which a node's entry stands for several of its roles. */
public final class RouteEntries {
    private RouteEntries() {}

    /** A route set with a sealed entry for each role, as a release before the folding gave it out. */
    public static List<String> unfolded(List<String> routeSet) {
        List<String> all = new ArrayList<>();
        for (String entry : routeSet) {
            Uri uri = NameAddress.parse(entry).uri();
            String[] roles = uri.param("roles").split("\\.");
            for (int i = 0; i < roles.length; i++) {
                Params params = Params.NONE.with("lr", null).with("d", uri.param(i == 0 ? "d" : "d." + i));
                all.add(uri.withUser(roles[i]).withParams(params).bracketed());
            }
        }
        return all;
    }

    /** A URI for each role, those of one entry in the order in which its receiver reaches them. */
    public static List<Uri> byRole(SipMessage<?> message, String header) {
        List<Uri> all = new ArrayList<>();
        for (NameAddress entry : message.addresses(header)) {
            Uri uri = entry.uri();
            String named = uri.param("roles");
            List<String> roles = named == null ? List.of(uri.user()) : List.of(named.split("\\."));
            roles.forEach(role -> all.add(uri.withUser(role)));
        }
        return all;
    }
}
