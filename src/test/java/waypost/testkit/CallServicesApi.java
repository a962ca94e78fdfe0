package waypost.testkit;

import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.util.Map;
import waypost.server.launch.AdminApi;

/** Sets users' call services as an admin does. */
public record CallServicesApi(Network network) {
    public static String path(String identity) {
        return "/api/v1/call-services/" + AdminApi.escape(identity);
    }

    public void forward(String identity, String when, String target) {
        set(identity, Map.of("forward", Map.of(when, target)));
    }

    public void bar(String identity, String what) {
        set(identity, Map.of("bar", Map.of(what, true)));
    }

    public void set(String identity, Map<String, ?> settings) {
        network.api().put(path(identity), settings);
        inForce(identity);
    }

    /** The settings, once the S-CSCF's node and the server's agree on them. */
    public JsonNode inForce(String identity) {
        return await().pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(20))
                .until(
                        () -> network.api().get(path(identity)),
                        here -> here.equals(network.services().api().get(path(identity))));
    }
}
