package waypost.trace.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import waypost.sip.Header;
import waypost.sip.HeaderNames;
import waypost.trace.Event;
import waypost.trace.Leg;
import waypost.trace.TraceBuffer;

/**
 * A search among recent calls. An empty part matches all.
 *
 * @param text part of a user, a display name, a number however it is punctuated, or a Call-ID
 * @param cause a cause's code
 */
public record TraceQuery(
        String text, String method, @Nullable Outcome outcome, String cause) {
    private static final Pattern NUMBER = Pattern.compile("(?:tel:)?\\+?[-.() 0-9]*[0-9][-.() 0-9]*");
    private static final Pattern SEPARATORS = Pattern.compile("[-.() ]");

    /** The matching calls, newest first. */
    public List<Summary> in(TraceBuffer buffer) {
        String wanted = text.strip().toLowerCase(Locale.ROOT);
        // Without the trunk or international prefix, a number as dialled is part of its global form.
        String digits =
                NUMBER.matcher(wanted).matches() ? wanted.replaceAll("\\D", "").replaceFirst("^0+(?=.)", "") : "";
        List<Summary> found = new ArrayList<>();
        for (List<Leg> legs : buffer.calls()) {
            Exchange.in(Steps.withoutText(legs))
                    .filter(exchange -> wanted.isEmpty() || mentions(legs, exchange, wanted, digits))
                    .map(Exchange::summary)
                    .filter(this::accepts)
                    .ifPresent(found::add);
        }
        found.sort(Comparator.comparing(Summary::at).reversed());
        return found;
    }

    private boolean accepts(Summary summary) {
        return (method.isEmpty() || method.equalsIgnoreCase(summary.method()))
                && (outcome == null || outcome == summary.outcome())
                && (cause.isEmpty()
                        || (summary.cause() != null
                                && cause.equals(summary.cause().code())));
    }

    private static boolean mentions(List<Leg> legs, Exchange exchange, String wanted, String digits) {
        List<String> users = users(legs, exchange).distinct().toList();
        return Stream.concat(users.stream(), legs.stream().map(Leg::callId))
                        .anyMatch(name -> name.toLowerCase(Locale.ROOT).contains(wanted))
                || (!digits.isEmpty()
                        && users.stream()
                                .anyMatch(user ->
                                        SEPARATORS.matcher(user).replaceAll("").contains(digits)));
    }

    /** Everyone whom the request named on its way, so that a call to a number is also found by its owner's name. */
    private static Stream<String> users(List<Leg> legs, Exchange exchange) {
        Envelope sip = exchange.request().sip();
        Stream<String> asserted = legs.stream()
                .flatMap(leg -> leg.events().stream())
                .flatMap(event ->
                        event instanceof Event.Passed passed ? passed.message().headers().stream() : Stream.empty())
                .filter(line -> line.is(HeaderNames.P_ASSERTED_IDENTITY) || line.is(HeaderNames.P_ASSOCIATED_URI))
                .map(Header::value);
        Stream<String> targets =
                exchange.messages().map(message -> Column.userOf(message.sip().requestUri()));
        return Stream.of(Stream.of(sip.from(), sip.fromName(), sip.to()), targets, asserted)
                .flatMap(Function.identity());
    }
}
