package waypost.sip;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Bounds on the parts of a message from the network, each many times what phones and proxies send. They keep small the
 * work of every role, and what it stores. Only the parser applies them, so what is already stored is still read.
 */
public final class SipLimits {
    /** Of one URI, or of one entry of a header together with its URI. */
    public static final int MOST_PARAMETERS = 128;
    /** Of one header, over all its lines. */
    public static final int MOST_ENTRIES = 256;
    /** Parameters and list entries in the whole message. */
    public static final int MOST_PARTS = 4_096;
    /** RFC 1035 2.3.4. */
    public static final int LONGEST_HOST = 255;
    /** A Request-URI, an address, a Via entry or credentials. */
    public static final int LONGEST_ADDRESS = 8_192;
    /** Call-ID, CSeq and Event, by which transactions and dialogs are found. */
    public static final int LONGEST_KEY = 1_024;

    private static final Set<String> FREE_TEXT = Set.of("subject", "organization", "server", "user-agent");
    private static final Set<String> KEYS = Set.of("call-id", "cseq", "event");
    private static final Set<String> CREDENTIALS = Set.of("authorization", "proxy-authorization");
    private static final Set<String> ADDRESSES = Set.of(
            "via",
            "from",
            "to",
            "contact",
            "route",
            "record-route",
            "path",
            "service-route",
            "refer-to",
            "referred-by",
            "history-info",
            "diversion",
            "p-asserted-identity",
            "p-preferred-identity",
            "p-associated-uri",
            "p-called-party-id",
            "p-served-user");

    /** A limit that is passed, and the status that refuses it. */
    record Excess(int status, String cause) {}

    private SipLimits() {}

    static @Nullable Excess inRequestUri(String uri) {
        if (uri.length() <= MOST_PARAMETERS) {
            return null;
        }
        if (uri.length() > LONGEST_ADDRESS) {
            return new Excess(414, "The Request-URI is longer than " + LONGEST_ADDRESS + " characters");
        }
        if (SipText.count(uri, ';') > MOST_PARAMETERS) {
            return new Excess(414, "The Request-URI has more than " + MOST_PARAMETERS + " parameters");
        }
        return Uri.parse(uri).host().length() > LONGEST_HOST ? longHost(414, "the Request-URI") : null;
    }

    static @Nullable Excess inLine(Header line) {
        String value = line.value();
        if (value.length() <= MOST_PARAMETERS || isFreeText(line)) {
            return null;
        }
        String name = SipText.excerpt(line.name());
        int longest = KEYS.contains(lowerName(line))
                ? LONGEST_KEY
                : CREDENTIALS.contains(lowerName(line)) ? LONGEST_ADDRESS : Integer.MAX_VALUE;
        if (value.length() > longest) {
            return tooLong(name, longest);
        }
        if (SipText.count(value, ',') >= MOST_ENTRIES) {
            return tooManyEntries(name);
        }
        // From and To are read as one address, whatever commas they hold.
        boolean isOne = line.is(HeaderNames.FROM) || line.is(HeaderNames.TO);
        for (String entry : isOne ? List.of(value) : SipText.split(value, ',')) {
            Excess excess = inEntry(line, name, entry);
            if (excess != null) {
                return excess;
            }
        }
        return null;
    }

    static @Nullable Excess inAll(List<Header> lines) {
        int parts = lines.size();
        for (Header line : lines) {
            parts += line.separators();
        }
        if (parts <= MOST_ENTRIES) {
            return null;
        }
        Map<String, Integer> entries = new HashMap<>();
        for (Header line : lines) {
            if (isFreeText(line)) {
                parts -= line.separators();
            } else if (entries.merge(lowerName(line), 1 + SipText.count(line.value(), ','), Integer::sum)
                    > MOST_ENTRIES) {
                return tooManyEntries(SipText.excerpt(line.name()));
            }
        }
        return parts > MOST_PARTS
                ? new Excess(513, "The message has more than " + MOST_PARTS + " parameters and list entries")
                : null;
    }

    private static @Nullable Excess inEntry(Header line, String name, String entry) {
        if (SipText.count(entry, ';') > MOST_PARAMETERS) {
            return new Excess(513, name + " has more than " + MOST_PARAMETERS + " parameters");
        }
        if (entry.length() <= LONGEST_HOST || !ADDRESSES.contains(lowerName(line))) {
            return null;
        }
        if (entry.length() > LONGEST_ADDRESS) {
            return tooLong("An entry of " + name, LONGEST_ADDRESS);
        }
        return hostOf(line, entry).length() > LONGEST_HOST ? longHost(400, name) : null;
    }

    private static String hostOf(Header line, String entry) {
        try {
            return line.is(HeaderNames.VIA)
                    ? Via.parse(entry).sentBy().host()
                    : NameAddress.parse(entry).uri().host();
        } catch (SipSyntaxException unreadable) {
            // RFC 3261 16.3: a malformed header is refused only by a role that needs it.
            return "";
        }
    }

    /** No role reads these, so their commas and semicolons are only punctuation. */
    private static boolean isFreeText(Header line) {
        return line.name().regionMatches(true, 0, "X-", 0, 2) || FREE_TEXT.contains(lowerName(line));
    }

    private static String lowerName(Header line) {
        return line.name().toLowerCase(Locale.ROOT);
    }

    private static Excess tooLong(String what, int limit) {
        return new Excess(513, what + " is longer than " + limit + " characters");
    }

    private static Excess tooManyEntries(String name) {
        return new Excess(513, name + " has more than " + MOST_ENTRIES + " entries");
    }

    private static Excess longHost(int status, String where) {
        return new Excess(status, "A host in " + where + " is longer than " + LONGEST_HOST + " characters");
    }
}
