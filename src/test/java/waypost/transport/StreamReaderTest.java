package waypost.transport;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import io.netty.channel.ChannelPromise;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.http.websocketx.PongWebSocketFrame;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import waypost.net.Flow;
import waypost.net.Scheduler;
import waypost.net.Transport;
import waypost.sip.MalformedMessageException;
import waypost.sip.SipMessage;

class StreamReaderTest {
    private final ConnectionBuffers buffers = new ConnectionBuffers(100_000);

    private EmbeddedChannel connectionThatSent(String text) {
        EmbeddedChannel channel = connection(false);
        channel.writeInbound(Unpooled.wrappedBuffer(text.getBytes(UTF_8)));
        return channel;
    }

    private EmbeddedChannel connection(boolean isWebSocket) {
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
        channel.pipeline()
                .addLast(
                        isWebSocket
                                ? new WebSocketReader(flow, nobody, limits, 262_144)
                                : new StreamReader(flow, nobody, limits, 262_144));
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

    @ParameterizedTest
    @CsvSource({"false, 0d0a0d0a", "true, 898000000000", "true, 8184000000000d0a0d0a"})
    void aPhoneThatReadsNoPongIsOwedOnlyOne(boolean isWebSocket, String ping) {
        List<ChannelPromise> unsent = new ArrayList<>();
        EmbeddedChannel channel = connection(isWebSocket);
        channel.pipeline().addFirst(new ChannelOutboundHandlerAdapter() {
            @Override
            public void write(ChannelHandlerContext context, Object pong, ChannelPromise sent) {
                unsent.add(sent);
            }
        });
        Runnable pings =
                () -> channel.writeInbound(Unpooled.wrappedBuffer(HexFormat.of().parseHex(ping)));

        pings.run();
        pings.run();
        assertThat(unsent).hasSize(1);
        unsent.get(0).setSuccess();
        pings.run();
        assertThat(unsent).hasSize(2);
    }

    @Test
    void aRunOfWebSocketPingsCostsOnePongWhichAnswersTheLast() {
        EmbeddedChannel channel = connection(true);

        channel.writeInbound(
                Unpooled.wrappedBuffer(HexFormat.of().parseHex("898000000000".repeat(1000) + "89810000000078")));

        assertThat(channel.outboundMessages()).hasSize(1);
        assertThat(channel.<PongWebSocketFrame>readOutbound().content().toString(UTF_8))
                .isEqualTo("x");
    }
}
