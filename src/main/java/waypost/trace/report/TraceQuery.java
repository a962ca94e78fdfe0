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
import waypost.trace.Lane;
import waypost.trace.Leg;
import waypost.trace.TraceBuffer;

/**
 * A search among recent calls. An empty part matches all.
 *
 * @param text part of a user, a display name, a number however it is punctuated, a Call-ID, a source address, a
 *     device or a final response; or a whole status
 * @param cause a cause's code
 */
public record TraceQuery(
        String text, String method, @Nullable Outcome outcome, String cause) {

    private static final Pattern SEPARATORS = Pattern.compile("[-.() ]");

    /** The matching calls, newest first. */
    public List<Summary> in(TraceBuffer buffer) {
        SearchText wanted = SearchText.of(text);
        List<Summary> found = new ArrayList<>();
        for (List<Leg> legs : buffer.calls()) {
            Exchange.in(Steps.withoutText(legs))
                    .filter(exchange -> wanted.lowerCase().isEmpty() || mentions(legs, exchange, wanted))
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

    /** Three digits are in many a Call-ID and port by chance, so they find only a status or a user. */
    private static boolean mentions(List<Leg> legs, Exchange exchange, SearchText wanted) {
        List<String> users = users(legs, exchange).distinct().toList();
        Step.Message response = exchange.response();
        return Stream.concat(users.stream(), wanted.status() > 0 ? Stream.empty() : details(legs, exchange))
                        .anyMatch(name -> name.toLowerCase(Locale.ROOT).contains(wanted.lowerCase()))
                || (response != null && response.sip().status() == wanted.status())
                || (!wanted.digits().isEmpty()
                        && users.stream()
                                .anyMatch(user ->
                                        SEPARATORS.matcher(user).replaceAll("").contains(wanted.digits())));
    }

    private static Stream<String> details(List<Leg> legs, Exchange exchange) {
        Step.Message request = exchange.request();
        Stream<String> source = request.from().kind() == Lane.Kind.ROLE
                ? Stream.empty()
                : Stream.of(request.from().address());
        return Stream.of(
                        legs.stream().map(Leg::callId),
                        source,
                        Stream.ofNullable(exchange.response()).map(Step.Message::label),
                        exchange.messages().map(message -> message.sip().device()))
                .flatMap(Function.identity());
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
