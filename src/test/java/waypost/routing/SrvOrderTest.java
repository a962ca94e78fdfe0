package waypost.routing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Name;
import org.xbill.DNS.SRVRecord;

class SrvOrderTest {
    @Test
    void priorityAlwaysDecidesAndWeightSharesOutTheRest() {
        SRVRecord backup = server(20, 1000);
        SRVRecord light = server(10, 1);
        SRVRecord heavy = server(10, 3);
        Random random = new Random(2782);

        List<List<SRVRecord>> orders = Stream.generate(() -> SrvOrder.of(List.of(backup, light, heavy), random))
                .limit(4000)
                .toList();

        assertThat(orders).allMatch(order -> order.get(2).equals(backup));
        assertThat(orders.stream().filter(order -> order.get(0).equals(heavy)).count())
                .isBetween(2900L, 3100L);
    }

    private static SRVRecord server(int priority, int weight) {
        return new SRVRecord(Name.root, DClass.IN, 60, priority, weight, 5060, Name.root);
    }
}
