package waypost.thig;

import java.util.HexFormat;
import java.util.Locale;
import java.util.function.IntPredicate;
import waypost.net.Addresses;
import waypost.proxy.RoleName;
import waypost.sip.HostPort;

/** Finds addresses and host names in any text, and puts the home domain in place of inner ones. */
final class HostScanner {
    private static final int LONGEST_HOST = 255;
    private static final int PORT_DIGITS = 5;
    private static final int HIGHEST_PORT = 65_535;

    private final Inside inside;

    HostScanner(Inside inside) {
        this.inside = inside;
    }

    /** The same string if it names nothing inner. */
    String scrub(String text) {
        StringBuilder scrubbed = null;
        int copied = 0;
        int at = 0;
        while (at < text.length()) {
            int end = startsWord(text, at) ? innerHostEnd(text, at) : at;
            if (end > at) {
                scrubbed = scrubbed == null ? new StringBuilder(text.length()) : scrubbed;
                scrubbed.append(text, copied, at).append(inside.domain());
                copied = end;
            }
            at = Math.max(end, at + 1);
        }
        return scrubbed == null
                ? text
                : scrubbed.append(text, copied, text.length()).toString();
    }

    private static boolean startsWord(String text, int at) {
        return at == 0
                || !(Character.isLetterOrDigit(text.charAt(at - 1)) || text.charAt(at - 1) == '.')
                || (at >= "%40".length() && text.charAt(at - "%40".length()) == '%');
    }

    /** Where the inner host that starts here ends, port included; or the start, if none does. */
    private int innerHostEnd(String text, int start) {
        if (text.charAt(start) == '[') {
            int close = span(text, start + 1, HostScanner::isOfIpv6);
            return text.startsWith("]", close) ? ifHidden(text, start, close + 1) : start;
        }
        int end = span(text, start, HostScanner::isOfIpv6);
        boolean isBracketed = start > 0 && text.charAt(start - 1) == '[' && text.startsWith("]", end);
        if (!isBracketed && count(text, start, end, ':') > 1 && Addresses.literal(text.substring(start, end)) != null) {
            return ifHidden(text, start, end);
        }
        end = span(text, start, c -> isDigit(c) || c == '.');
        if (count(text, start, end, '.') == 3) {
            return ifHidden(text, start, end);
        }
        end = span(text, start, c -> Character.isLetterOrDigit(c) || c == '.' || c == '-');
        return count(text, start, end, '.') > 0 && !isUsersDomain(text, start, end)
                ? ifHidden(text, start, end)
                : start;
    }

    /** In {@code bob@sales.ims.test} the name is part of an identity, unless the settings say it is a host. */
    private boolean isUsersDomain(String text, int start, int end) {
        if (start == 0 || text.charAt(start - 1) != '@') {
            return false;
        }
        for (RoleName role : RoleName.values()) {
            if (text.startsWith(role.user(), start - 1 - role.user().length())) {
                return false;
            }
        }
        return !inside.isListed(text.substring(start, end).toLowerCase(Locale.ROOT));
    }

    private int ifHidden(String text, int start, int hostEnd) {
        int end = text.startsWith(":", hostEnd) ? span(text, hostEnd + 1, HostScanner::isDigit) : hostEnd;
        int digits = end - hostEnd - 1;
        int port = digits < 1 || digits > PORT_DIGITS ? HostPort.NO_PORT : Integer.parseInt(text, hostEnd + 1, end, 10);
        boolean hasPort = port != HostPort.NO_PORT && port <= HIGHEST_PORT;
        if (!inside.hides(new HostPort(text.substring(start, hostEnd), hasPort ? port : HostPort.NO_PORT))) {
            return start;
        }
        return hasPort ? end : hostEnd;
    }

    /** The end of a run of characters, without the full stop of a sentence. */
    private static int span(String text, int start, IntPredicate belongs) {
        int end = start;
        int limit = Math.min(text.length(), start + LONGEST_HOST);
        while (end < limit && belongs.test(text.charAt(end))) {
            end++;
        }
        return end > start && text.charAt(end - 1) == '.' ? end - 1 : end;
    }

    private static int count(String text, int start, int end, char wanted) {
        int count = 0;
        for (int i = start; i < end; i++) {
            count += text.charAt(i) == wanted ? 1 : 0;
        }
        return count;
    }

    private static boolean isDigit(int c) {
        return c >= '0' && c <= '9';
    }

    private static boolean isOfIpv6(int c) {
        return c == ':' || c == '.' || HexFormat.isHexDigit(c);
    }
}
