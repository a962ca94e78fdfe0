package waypost.roaming;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.ClassOrderer;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestClassOrder;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import waypost.server.phone.Call;
import waypost.server.phone.Phone;
import waypost.sip.HostPort;
import waypost.sip.Methods;
import waypost.thig.ThigSettings.Mode;

/** Runs every roaming flow in both THIG modes, over IPv4 and IPv6. The modes of an IP version share its nodes. */
@TestClassOrder(ClassOrderer.OrderAnnotation.class)
class RoamingIT {
    private static World running;

    @AfterAll
    static void stop() {
        if (running != null) {
            running.close();
            running = null;
        }
    }

    private static World world(boolean ipv6, Mode mode) {
        if (running == null || running.ipv6 != ipv6) {
            stop();
            running = new World(ipv6);
        }
        running.hideBy(mode);
        return running;
    }

    @Nested
    @Order(1)
    class TokenOverIpv4 extends BorderFlows {
        @Override
        World start() {
            return world(false, Mode.TOKEN);
        }
    }

    @Nested
    @Order(2)
    class B2buaOverIpv4 extends BorderFlows {
        @Override
        World start() {
            return world(false, Mode.B2BUA);
        }

        @Test
        void aCallOutlivesAKillOfTheThig() {
            Call call = world.roamer("alice").calls(world.inOtherNetwork("bob"));

            world.nodes.border().kill();
            world.nodes.border().start();

            Call.answered(call.caller().sends(Methods.INVITE), call.callee().receives(Methods.INVITE));
            call.calleeHangsUp();
        }
    }

    @Nested
    @Order(3)
    class WithHidingOff {
        @Test
        void theSameRecordingFindsTheInnerNode() {
            Capture.assumePermitted();
            World world = world(false, Mode.OFF);
            Capture outside = world.recordOutside();

            world.roamer("alice")
                    .callsWithPreconditions(world.inOtherNetwork("bob"))
                    .callerHangsUp();

            HostPort core = world.nodes.core().hostPort();
            assertThat(world.leaksIn(outside.frames()))
                    .anyMatch(frame -> frame.source().equals(core))
                    .anyMatch(frame ->
                            !frame.source().equals(core) && !frame.destination().equals(core));
        }
    }

    @Nested
    @Order(4)
    class TokenOverIpv6 extends BorderFlows {
        @Override
        World start() {
            return world(true, Mode.TOKEN);
        }
    }

    @Nested
    @Order(5)
    class B2buaOverIpv6 extends BorderFlows {
        @Override
        World start() {
            return world(true, Mode.B2BUA);
        }
    }

    @Nested
    @Order(6)
    class WithBothNetworksHiding {
        @ParameterizedTest
        @ValueSource(strings = {"token", "b2bua"})
        void aNodeWithEveryRoleHidesBehindItsOwnThig(String mode) {
            World world = world(true, Mode.B2BUA);
            world.nodes.other().close();
            world.nodes.other().set("thig.mode", mode).start();
            Phone alice = world.roamer("alice");
            Phone bob = world.inOtherNetwork("bob");

            Call outgoing = bob.callsWithPreconditions(alice);
            outgoing.calleeHangsUp();
            alice.callsWithPreconditions(bob).calleeHangsUp();
            bob.calls(world.inOtherNetwork("carol")).callerHangsUp();

            Hops hops = new Hops(world, outgoing.invite().callId());
            assertThat(hops.request(Methods.INVITE, Hops.At.OTHER_THIG, Hops.At.THIG)
                            .toString())
                    .doesNotContain("scscf@", "pcscf@");
        }
    }
}
