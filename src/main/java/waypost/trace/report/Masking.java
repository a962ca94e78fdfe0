package waypost.trace.report;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Hides credentials. Each hidden character becomes a star, so lengths stay true. */
final class Masking {
    private static final List<Pattern> SECRETS = Stream.of(
                    // Digest proofs (RFC 3261 22.4), and the keys and resynchronisation token of AKA (TS 24.229 7.2A).
                    "\\b(?:response|rspauth|ck|ik|auts)\\s*+=\\s*+(?:\\\\?\"([^\"\\r\\n]*+)|([^\\s,]*+))",
                    "^(?:Proxy-)?Authorization[ \\t]*+:[ \\t]*+(?!Digest\\s)\\S++[ \\t]++([^\\r\\n]*+)",
                    "\\bsips?:[^\\s:@<>;,\\[]++:([^\\s:@<>;,]++)@",
                    // Media keys (RFC 4568 6.1, RFC 4566 5.12).
                    "\\binline:([A-Za-z0-9+/=]{16,}+)",
                    "^k=(?:clear|base64):([^\\r\\n]*+)")
            .map(pattern -> Pattern.compile(pattern, Pattern.CASE_INSENSITIVE | Pattern.MULTILINE | Pattern.UNIX_LINES))
            .toList();

    private Masking() {}

    static byte[] mask(byte[] message) {
        return mask(new String(message, StandardCharsets.ISO_8859_1)).getBytes(StandardCharsets.ISO_8859_1);
    }

    static String mask(String text) {
        char[] masked = text.toCharArray();
        for (Pattern secret : SECRETS) {
            Matcher found = secret.matcher(text);
            while (found.find()) {
                int group = found.start(1) >= 0 ? 1 : 2;
                Arrays.fill(masked, found.start(group), found.end(group), '*');
            }
        }
        return new String(masked);
    }
}
