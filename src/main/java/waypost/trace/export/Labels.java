package waypost.trace.export;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import waypost.sip.Methods;
import waypost.trace.report.Envelope;
import waypost.trace.report.Step;

/** The words on a ladder. */
final class Labels {
    private static final Set<String> ANSWERED_PLAINLY = Set.of(Methods.INVITE, Methods.REGISTER, "");
    private static final Map<Integer, String> BRIEF_REASONS = Map.of(
            183,
            "Progress",
            407,
            "Unauthorized",
            415,
            "Bad Media Type",
            423,
            "Too Brief",
            480,
            "Unavailable",
            481,
            "No Such Call",
            487,
            "Terminated",
            488,
            "Not Acceptable",
            500,
            "Server Error",
            503,
            "Unavailable");

    private Labels() {}

    /** A success names its request, because a call has several. */
    static String of(Step.Message message) {
        Envelope sip = message.sip();
        boolean isAmbiguous =
                message.carriesSip() && sip.status() / 100 == 2 && !ANSWERED_PLAINLY.contains(sip.method());
        return isAmbiguous ? message.label() + " (" + sip.method() + ")" : message.label();
    }

    /** The label in at most this many characters. */
    static String of(Step.Message message, int length) {
        String label = of(message);
        String brief = BRIEF_REASONS.get(message.sip().status());
        return shorten(
                label.length() <= length || brief == null || !message.carriesSip()
                        ? label
                        : message.sip().status() + " " + brief,
                length);
    }

    /** Seconds since the first step. */
    static String elapsed(Step first, Step step) {
        long millis = Math.max(0, Duration.between(first.at(), step.at()).toMillis());
        return String.format(Locale.ROOT, millis < 1_000_000 ? "%.3f" : "%.0f", millis / 1000.0);
    }

    static String shorten(String text, int length) {
        return text.length() <= length ? text : text.substring(0, length - 2) + "..";
    }

    static List<String> wrap(String text, int length) {
        List<String> lines = new ArrayList<>();
        String rest = text.strip();
        while (rest.length() > length) {
            int space = rest.lastIndexOf(' ', length);
            int end = space > 0 ? space : length;
            lines.add(rest.substring(0, end));
            rest = rest.substring(end).stripLeading();
        }
        lines.add(rest);
        return lines;
    }
}
