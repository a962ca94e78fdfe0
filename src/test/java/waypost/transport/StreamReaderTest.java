package waypost.transport;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import java.net.InetSocketAddress;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import waypost.net.Flow;
import waypost.net.Scheduler;
import waypost.net.Transport;
import waypost.sip.MalformedMessageException;
import waypost.sip.SipMessage;

class StreamReaderTest {
    private final ConnectionBuffers buffers = new ConnectionBuffers(100_000);

    private EmbeddedChannel connectionThatSent(String text) {
        Flow flow = new Flow(Transport.TCP, 5060, new InetSocketAddress(5060));
        Receiver nobody = new Receiver() {
            @Override
            public void onMessage(SipMessage<?> message, Flow from) {
                throw new AssertionError("No message is whole");
            }

            @Override
            public void onMalformed(MalformedMessageException fault, Flow from) {
                throw new AssertionError(fault);
            }
        };
        Scheduler never = new Scheduler() {
            @Override
            public void execute(Runnable task) {}

            @Override
            public Timeout after(Duration delay, Runnable task) {
                return () -> {};
            }
        };
        EmbeddedChannel channel = new EmbeddedChannel();
        ReadLimits limits = new ReadLimits(flow, channel, never, buffers, Duration.ofSeconds(10));
        channel.pipeline().addLast(new StreamReader(flow, nobody, limits, 262_144));
        channel.writeInbound(Unpooled.wrappedBuffer(text.getBytes(UTF_8)));
        return channel;
    }

    @Test
    void unfinishedMessagesShareOneBudgetThatSparesUsualOnes() {
        EmbeddedChannel first = connectionThatSent("x".repeat(99_000));

        assertThat(first.isOpen()).isTrue();
        assertThat(connectionThatSent("x".repeat(50_000)).isOpen()).isFalse();
        assertThat(connectionThatSent("x".repeat(3_000)).isOpen()).isTrue();
        first.close();
        assertThat(connectionThatSent("x".repeat(50_000)).isOpen()).isTrue();
    }

    @Test
    void aRunOfPingsCostsOnePong() {
        assertThat(connectionThatSent("\r\n\r\n".repeat(1000)).outboundMessages())
                .hasSize(1);
    }
}
