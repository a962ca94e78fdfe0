package waypost.hss;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A subscriber as an admin sees it: no secrets. Its names match those of {@link SubscriberDraft}.
 *
 * @param ifc null for the default profile
 * @param scscf the URI of the assigned S-CSCF; null while not registered
 * @param hss the name of the HSS that holds it
 */
public record Subscriber(
        String privateId,
        List<String> publicIds,
        List<String> barredIds,
        boolean hasPassword,
        boolean hasSimKeys,
        @Nullable String ifc,
        String media,
        List<Integer> capabilities,
        List<Integer> optionalCapabilities,
        boolean barred,
        boolean service,
        @Nullable String applicationServer,
        @Nullable String scscf,
        String hss) {}
