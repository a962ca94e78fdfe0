package waypost.relay;

import java.time.Clock;
import java.time.Duration;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import waypost.net.Cause;
import waypost.net.Refusal;
import waypost.net.Scheduler;
import waypost.proxy.Node;
import waypost.proxy.RoleName;

/** Tells the trace what became of one phone's media, and warns when a direction is silent. */
final class SoundCheck {

    /** Long enough for ICE and DTLS, and short enough to answer someone who is still on the silent call. */
    private static final Duration FIRST_LOOK = Duration.ofSeconds(5);

    /** In a shorter call, that neither side has sent anything yet is no fault. */
    private static final long SHORTEST_MILLIS = 2_000;

    /** Nor is it that one side has not, before the other has sent so many packets. */
    private static final int FEWEST_PACKETS = 25;

    private final Node node;
    private final NgClient client;
    private final Clock clock;
    private final String sipCallId;
    private final String relayCallId;
    private final String user;
    private Scheduler.@Nullable Timeout firstLook;
    private long answeredAt;

    SoundCheck(Node node, NgClient client, Clock clock, String sipCallId, String relayCallId, String user) {
        this.node = node;
        this.client = client;
        this.clock = clock;
        this.sipCallId = sipCallId;
        this.relayCallId = relayCallId;
        this.user = user;
    }

    void anchored(String why) {
        note("The media of " + user + " goes through the relay, because " + why + ".");
    }

    /** The call was answered. */
    void start() {
        answeredAt = clock.millis();
        firstLook = node.scheduler().after(FIRST_LOOK, () -> {
            var unused = report().thenAccept(report -> judge(report, "In the first " + FIRST_LOOK.toSeconds() + " s"));
        });
    }

    CompletableFuture<Void> finish() {
        if (firstLook != null) {
            firstLook.cancel();
        }
        return report().thenAccept(report -> {
            if (report.isAnswered()) {
                judge(report, "In the whole call");
            }
        });
    }

    CompletableFuture<CallReport> report() {
        return client.send(RelayCall.query(relayCallId)).thenApply(CallReport::new);
    }

    /** @throws Refusal 488 if the offer is of no use to its receiver as it is */
    void relayFailed(RelayException failure, boolean isIndispensable) {
        if (isIndispensable) {
            throw new Refusal(
                    488, relayCause(failure, "only one side of the call is WebRTC, which cannot work without it"));
        }
        warn(relayCause(failure, "the media of " + user + " is not anchored, and may not get through"));
    }

    void answerFailed(RelayException failure) {
        warn(relayCause(failure, "the anchored media of " + user + " may not get through"));
    }

    void lacksAmr() {
        warn(Cause.of(
                        "relay-lacks-amr",
                        "The offer has only AMR, for which the media relay has no encoder: install libavcodec-extra on its host.")
                .fixAt(Cause.Place.SETTING, RelaySettings.RELAY.key()));
    }

    private Cause relayCause(RelayException failure, String consequence) {
        return Cause.of(
                        "relay-failed",
                        "The media relay at " + client.address() + " " + failure.getMessage() + ", so " + consequence
                                + ".")
                .fixAt(Cause.Place.SETTING, RelaySettings.RELAY.key());
    }

    private void judge(CallReport report, String when) {
        note(when + " the relay got " + counts(report, RelayCall.PHONE) + " from " + user + ", and "
                + counts(report, RelayCall.NETWORK) + " for that phone.");
        if (isSilent(report, RelayCall.PHONE, RelayCall.NETWORK)) {
            warn(Cause.of(
                    "no-sound-from-phone",
                    when + " no sound from " + user + " reached the relay: check that phone's microphone, and that"
                            + " the relay's ports and its --interface address can be reached from there."));
        }
        if (isSilent(report, RelayCall.NETWORK, RelayCall.PHONE)) {
            warn(Cause.of(
                    "no-sound-for-phone",
                    when + " no sound for " + user + " reached the relay: the other party sent none, or cannot reach"
                            + " the relay's ports."));
        }
    }

    private boolean isSilent(CallReport report, String side, String other) {
        boolean hadTime = answeredAt > 0
                && (clock.millis() - answeredAt >= SHORTEST_MILLIS || report.packets(other) >= FEWEST_PACKETS);
        return hadTime && report.shouldSend(side) && report.packets(side) == 0;
    }

    private static String counts(CallReport report, String side) {
        OptionalLong loss = report.loss(side);
        long packets = report.packets(side);
        return packets + " packets"
                + (packets == 0
                        ? ""
                        : loss.isPresent() ? " (" + loss.getAsLong() + "% lost)" : " (loss not reported by RTCP)");
    }

    private void note(String sentence) {
        node.trace().decision(sipCallId, node.lane(RoleName.PCSCF), sentence);
    }

    private void warn(Cause cause) {
        node.trace().warning(sipCallId, node.lane(RoleName.PCSCF), cause);
    }
}
