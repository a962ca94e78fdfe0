package waypost.relay;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Clock;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import waypost.config.Settings;
import waypost.config.SettingsException;
import waypost.net.Scheduler;
import waypost.proxy.Node;
import waypost.proxy.RoleName;

/**
 * The media paths of a P-CSCF's calls. Each phone's side of a call is anchored by itself, since the other's P-CSCF may be
 * anywhere. The relay knows a side by the id of its leg, which is sealed in its route, so nothing here needs storing.
 */
public final class Relay implements AutoCloseable {

    private static final Duration RETRY = Duration.ofSeconds(2);
    private static final int CALL_ID_LENGTH = 64;

    /** What exists only if a relay is set. */
    private record Engine(NgClient client, PortRelease ports) {}

    private final Node node;
    private final Clock clock;
    private final boolean anchorsAlways;
    private final String idSuffix;
    private final DirectMedia direct;
    private final Transcoding transcoding = new Transcoding();
    private final Map<String, Anchor> byLeg = new HashMap<>();
    private final @Nullable Engine engine;

    public Relay(Settings settings, Node node, Clock clock, MeterRegistry meters) {
        this.node = node;
        this.clock = clock;
        anchorsAlways = settings.get(RelaySettings.ANCHOR) == RelaySettings.Anchor.ALWAYS;
        idSuffix = '@' + node.lane(RoleName.PCSCF).address();
        direct = new DirectMedia(node);
        engine = settings.get(RelaySettings.RELAY)
                .map(address -> connect(address, node.scheduler()))
                .orElse(null);
        if (engine != null) {
            Gauge.builder("waypost.relay.up", engine.client(), client -> client.isUp() ? 1 : 0)
                    .register(meters);
            node.scheduler().execute(this::greet);
        } else if (anchorsAlways) {
            throw new SettingsException(RelaySettings.ANCHOR.key() + " is always, so set " + RelaySettings.RELAY.key());
        }
    }

    /** The path for the INVITE that begins a leg. {@code phone} is asked anew at each offer, since a phone may move. */
    public MediaPath begin(String legId, String callId, Supplier<Endpoint> phone) {
        return engine == null ? direct.watching(phone.get()) : add(engine, legId, callId, phone);
    }

    /** Takes up a call that began before a restart. */
    public void resume(String legId, String callId, Supplier<Endpoint> phone) {
        if (engine != null) {
            add(engine, legId, callId, phone).resume();
        }
    }

    /** The path for a request within a leg's dialogs. */
    public MediaPath of(String legId) {
        Anchor anchor = byLeg.get(legId);
        return anchor == null ? MediaPath.DIRECT : anchor;
    }

    /** The leg's call is over, in whatever way. */
    public void end(String legId) {
        Anchor anchor = byLeg.remove(legId);
        if (anchor != null && engine != null) {
            anchor.close(engine.ports()::release);
        }
    }

    @Override
    public void close() {
        if (engine != null) {
            engine.client().close();
        }
    }

    private Anchor add(Engine running, String legId, String callId, Supplier<Endpoint> phone) {
        String id = callId.substring(0, Math.min(callId.length(), CALL_ID_LENGTH)) + '/' + legId + idSuffix;
        Anchor anchor = new Anchor(
                new RelayCall(running.client(), node, id, callId),
                phone,
                transcoding,
                new SoundCheck(
                        node, running.client(), clock, callId, id, phone.get().user()),
                anchorsAlways);
        byLeg.put(legId, anchor);
        return anchor;
    }

    /** Learns the relay's codecs and clears up after a crash, as soon as it first answers. */
    private void greet() {
        Engine running = Objects.requireNonNull(engine);
        var unused = transcoding
                .probe(running.client(), "probe/" + idSuffix)
                .thenCompose(done -> running.ports().releaseUnanswered(this::isOrphan))
                .exceptionally(failure -> {
                    node.scheduler().after(RETRY, this::greet);
                    return null;
                });
    }

    private boolean isOrphan(String id) {
        return id.endsWith(idSuffix)
                && !byLeg.containsKey(id.substring(id.lastIndexOf('/') + 1, id.length() - idSuffix.length()));
    }

    private static Engine connect(InetSocketAddress address, Scheduler scheduler) {
        try {
            NgClient client = new NgClient(address, scheduler);
            return new Engine(client, new PortRelease(client, scheduler));
        } catch (IOException e) {
            throw new SettingsException(RelaySettings.RELAY.key() + " cannot be reached: " + e.getMessage(), e);
        }
    }
}
