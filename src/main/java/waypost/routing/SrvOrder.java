package waypost.routing;

import java.util.Comparator;
import java.util.List;
import java.util.random.RandomGenerator;
import org.xbill.DNS.SRVRecord;

/** RFC 2782: by priority, and within one priority at random, in proportion to weight. */
final class SrvOrder {
    private record Drawn(SRVRecord server, double arrival) {}

    private SrvOrder() {}

    /** Each server gets an exponential arrival time at the rate of its weight, which is a draw without replacement. */
    static List<SRVRecord> of(List<SRVRecord> servers, RandomGenerator random) {
        return servers.stream()
                .map(server -> new Drawn(server, random.nextExponential() / Math.max(server.getWeight(), 0.01)))
                .sorted(Comparator.comparingInt((Drawn drawn) -> drawn.server().getPriority())
                        .thenComparingDouble(Drawn::arrival))
                .map(Drawn::server)
                .toList();
    }
}
