package waypost.config;

import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import waypost.net.Addresses;
import waypost.sip.SipSyntaxException;
import waypost.sip.Uri;

/** Parsers for the values of settings. Each throws {@link IllegalArgumentException}, saying what it expected. */
public final class Values {
    private static final Pattern DURATION = Pattern.compile("(\\d{1,9}) ?(ms|s|m|h|d)?");
    private static final Pattern DOMAIN = Pattern.compile("[a-z0-9]([a-z0-9.-]*[a-z0-9])?");

    private Values() {}

    public static boolean flag(String text) {
        return switch (text.toLowerCase(Locale.ROOT)) {
            case "true", "yes", "on" -> true;
            case "false", "no", "off" -> false;
            default -> throw new IllegalArgumentException("expected true or false");
        };
    }

    public static int number(String text, int least, int most) {
        long value = text.matches("\\d{1,10}") ? Long.parseLong(text) : Long.MIN_VALUE;
        if (value < least || value > most) {
            throw new IllegalArgumentException("expected a whole number from " + least + " to " + most);
        }
        return (int) value;
    }

    public static int port(String text) {
        return number(text, 1, 65_535);
    }

    /** A number with ms, s, m, h or d; seconds if it has no unit. */
    public static Duration duration(String text) {
        Matcher matcher = DURATION.matcher(text.toLowerCase(Locale.ROOT));
        if (!matcher.matches()) {
            throw new IllegalArgumentException("expected a time such as 500ms, 30s, 10m, 2h or 1d");
        }
        long amount = Long.parseLong(matcher.group(1));
        return switch (Objects.requireNonNullElse(matcher.group(2), "s")) {
            case "ms" -> Duration.ofMillis(amount);
            case "m" -> Duration.ofMinutes(amount);
            case "h" -> Duration.ofHours(amount);
            case "d" -> Duration.ofDays(amount);
            default -> Duration.ofSeconds(amount);
        };
    }

    public static String domain(String text) {
        String domain = text.toLowerCase(Locale.ROOT);
        if (!DOMAIN.matcher(domain).matches()) {
            throw new IllegalArgumentException("expected a domain name such as ims.test");
        }
        return domain;
    }

    public static InetAddress address(String text) {
        InetAddress address = Addresses.literal(text);
        if (address == null) {
            throw new IllegalArgumentException("expected an IP address such as 127.0.0.1 or ::1");
        }
        return address;
    }

    public static Uri sipUri(String text) {
        try {
            return Uri.parse(
                    text.regionMatches(true, 0, "sip:", 0, 4) || text.regionMatches(true, 0, "sips:", 0, 5)
                            ? text
                            : "sip:" + text);
        } catch (SipSyntaxException e) {
            throw new IllegalArgumentException("expected a SIP URI such as sip:127.0.0.1:5060;transport=tcp", e);
        }
    }

    public static <E extends Enum<E>> E choice(String text, Class<E> type) {
        List<E> choices = List.of(type.getEnumConstants());
        return choices.stream()
                .filter(choice -> spelling(choice).equalsIgnoreCase(text))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("expected one of "
                        + choices.stream().map(Values::spelling).collect(Collectors.joining(", "))));
    }

    /** An enum constant as settings spell it. */
    public static String spelling(Enum<?> choice) {
        return choice.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    static <T> Map.Entry<String, T> pair(String item, Function<String, T> parser) {
        int equals = item.indexOf('=');
        if (equals < 1) {
            throw new IllegalArgumentException("expected name=value");
        }
        return Map.entry(
                item.substring(0, equals).trim(),
                parser.apply(item.substring(equals + 1).trim()));
    }
}
