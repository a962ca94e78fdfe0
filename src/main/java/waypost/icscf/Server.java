package waypost.icscf;

import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import waypost.config.Values;
import waypost.proxy.RoleName;
import waypost.sip.SipText;
import waypost.sip.Uri;

/**
 * An S-CSCF.
 *
 * @param uri its entry for Route
 */
public record Server(Uri uri, Set<Integer> capabilities) {
    private static final String CAPABILITIES = "capabilities";

    static Server parse(String text) {
        Uri given = Values.sipUri(text);
        Set<Integer> capabilities =
                SipText.split(Objects.requireNonNullElse(given.param(CAPABILITIES), ""), '+').stream()
                        .map(number -> Values.number(number, 0, Integer.MAX_VALUE))
                        .collect(Collectors.toUnmodifiableSet());
        return new Server(
                given.withoutParam(CAPABILITIES).withUser(RoleName.SCSCF.user()).withParam("lr", null), capabilities);
    }

    long countOf(List<Integer> wanted) {
        return wanted.stream().filter(capabilities::contains).count();
    }
}
