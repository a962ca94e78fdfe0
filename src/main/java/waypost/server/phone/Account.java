package waypost.server.phone;

import java.util.List;
import java.util.stream.Stream;
import waypost.sip.Uri;

/**
 * What a subscriber is provisioned with, and what their phone knows.
 *
 * @param publicIds the first is the one that the phone registers and sends as From
 */
public record Account(String privateId, List<String> publicIds, Secret secret) {
    /** What proves the private identity. */
    public sealed interface Secret permits Password, Sim {}

    /** A digest password. */
    public record Password(String text) implements Secret {}

    /** The keys of a SIM, in hex. */
    public record Sim(String k, String opc) implements Secret {}

    /** {@code user@domain}, with one SIP identity and a password made from the name. */
    public static Account of(String user, String domain) {
        String name = user + "@" + domain;
        return new Account(name, List.of("sip:" + name), new Password("pw-" + user));
    }

    /** This account with one more public identity, such as a tel URI. */
    public Account alsoKnownAs(String publicId) {
        return new Account(
                privateId,
                Stream.concat(publicIds.stream(), Stream.of(publicId)).toList(),
                secret);
    }

    public Account withPassword(String password) {
        return new Account(privateId, publicIds, new Password(password));
    }

    public Account withSim(String k, String opc) {
        return new Account(privateId, publicIds, new Sim(k, opc));
    }

    public Uri uri() {
        return Uri.parse(publicIds.get(0));
    }

    public String user() {
        return uri().user();
    }

    public String domain() {
        return uri().host();
    }

    public String password() {
        if (secret instanceof Password password) {
            return password.text();
        }
        throw new IllegalStateException(privateId + " has a SIM, not a password");
    }
}
