package waypost.trace.report;

import java.util.List;
import java.util.stream.Stream;

/** Finds why an answered call may have had no sound. */
final class SoundWarning {

    /** Causes before their effects: a phone that sends nothing also leaves the other with nothing. */
    private static final List<String> BY_RANK =
            List.of("relay-failed", "media-address-unreachable", "no-sound-from-phone", "no-sound-for-phone");

    private SoundWarning() {}

    /** The latest warning of the highest rank, as a sentence to follow the headline, or empty. */
    static String in(Exchange exchange) {
        return Stream.concat(exchange.steps().stream(), exchange.later().stream())
                .flatMap(step -> step instanceof Step.Decision decision && decision.status() == 0
                        ? Stream.ofNullable(decision.cause())
                        : Stream.empty())
                .filter(cause -> BY_RANK.contains(cause.code()))
                .reduce((one, next) -> BY_RANK.indexOf(next.code()) <= BY_RANK.indexOf(one.code()) ? next : one)
                .map(cause -> " " + cause.sentence())
                .orElse("");
    }
}
