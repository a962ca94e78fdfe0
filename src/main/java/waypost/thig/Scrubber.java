package waypost.thig;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.List;
import java.util.Set;
import waypost.sip.Header;
import waypost.sip.HeaderNames;
import waypost.sip.Params;
import waypost.sip.SipMessage;
import waypost.sip.SipResponse;

/** Takes inner names and addresses out of all that is not routing: any other header, and bodies that quote SIP. */
final class Scrubber {
    private static final List<String> LEFT_ALONE = List.of(
            HeaderNames.VIA,
            HeaderNames.RECORD_ROUTE,
            HeaderNames.ROUTE,
            HeaderNames.PATH,
            HeaderNames.SERVICE_ROUTE,
            HeaderNames.CONTACT,
            HeaderNames.CALL_ID,
            HeaderNames.CONTENT_TYPE,
            HeaderNames.AUTHORIZATION);
    private static final Set<String> QUOTING_BODIES =
            Set.of("message/sipfrag", "message/sip", "application/reginfo+xml");
    private static final List<String> CHARGING_HOSTS = List.of("icid-generated-at", "related-icid-generated-at");

    private final HostScanner scanner;

    Scrubber(Inside inside) {
        scanner = new HostScanner(inside);
    }

    /** A response's From and To are the asker's own, and scrubbing them would confirm a guessed address. */
    <M extends SipMessage<M>> M scrub(M message) {
        M scrubbed = withoutChargingHosts(message);
        boolean isResponse = message instanceof SipResponse;
        for (Header line : scrubbed.headers()) {
            boolean isEcho = isResponse && (line.is(HeaderNames.FROM) || line.is(HeaderNames.TO));
            if (!isEcho && !isLeftAlone(line) && !scanner.scrub(line.value()).equals(line.value())) {
                scrubbed = scrubbed.withValues(
                        line.name(),
                        scrubbed.headers(line.name()).stream()
                                .map(each -> scanner.scrub(each.value()))
                                .toList());
            }
        }
        if (message.hasBody()
                && QUOTING_BODIES.contains(message.mediaType())
                && !message.has(HeaderNames.CONTENT_ENCODING)) {
            return scrubbed.withBody(
                    scanner.scrub(new String(message.body(), ISO_8859_1)).getBytes(ISO_8859_1));
        }
        return scrubbed;
    }

    private static boolean isLeftAlone(Header line) {
        for (String name : LEFT_ALONE) {
            if (line.is(name)) {
                return true;
            }
        }
        return false;
    }

    private static <M extends SipMessage<M>> M withoutChargingHosts(M message) {
        M stripped = message.without("P-Charging-Function-Addresses");
        String vector = message.header(HeaderNames.P_CHARGING_VECTOR);
        if (vector == null || !vector.contains("generated-at")) {
            return stripped;
        }
        Params params = Params.parse(vector);
        for (String name : CHARGING_HOSTS) {
            params = params.without(name);
        }
        return stripped.with(
                HeaderNames.P_CHARGING_VECTOR,
                params.list().isEmpty() ? "" : params.toString().substring(1));
    }
}
