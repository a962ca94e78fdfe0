package waypost.diameter.peer;

import static org.assertj.core.api.Assertions.assertThat;
import static waypost.testkit.ScriptedPeer.await;

import java.nio.ByteBuffer;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import waypost.diameter.Avp;
import waypost.diameter.AvpTable;
import waypost.diameter.AvpType;
import waypost.diameter.Base;
import waypost.diameter.DiameterMessage;
import waypost.diameter.Echo;
import waypost.diameter.Result;
import waypost.testkit.ScriptedPeer;

/** Each bad request gets the error that RFC 6733 7.1 gives it, and the connection goes on serving if it can. */
class BadRequestTest {
    private static final Avp WORD = Echo.WORD.of("hello");
    private static final AvpType UNKNOWN = new AvpTable(50).add(494, "Unknown", AvpType.Format.TEXT);

    private ScriptedPeer peer;
    private Stack stack;

    @BeforeEach
    void connect() {
        peer = new ScriptedPeer("a.test", Echo.APPLICATION);
        stack = new Stack(peer.entry(), "diameter.message-bytes=4096");
        peer.dials(stack.address);
    }

    private byte[] good() {
        return peer.request(Echo.ECHO, "s", WORD).encode();
    }

    private DiameterMessage answerTo(Consumer<ByteBuffer> damage) {
        byte[] bytes = good();
        damage.accept(ByteBuffer.wrap(bytes));
        return await(peer.line().sendsRaw(bytes));
    }

    private int resultOf(Avp... body) {
        return peer.asks(Echo.ECHO, "s", body).result().code();
    }

    @Test
    void badAvps() {
        Avp nested = WORD;
        for (int depth = 0; depth < 100; depth++) {
            nested = Echo.BOX.of(nested);
        }

        assertThat(resultOf(WORD, UNKNOWN.of("x"))).isEqualTo(5001);
        assertThat(resultOf(Echo.WORD.of(new byte[] {-1}))).isEqualTo(5004);
        assertThat(resultOf(WORD, nested)).isEqualTo(5004);
        assertThat(resultOf(WORD, Base.SESSION_ID.of("another"))).isEqualTo(5009);
        assertThat(resultOf(WORD, Echo.COUNT.of(new byte[3]))).isEqualTo(5014);
        assertThat(resultOf(WORD, Echo.BOX.of(new byte[5]))).isEqualTo(5014);
        assertThat(resultOf(WORD, Base.DESTINATION_HOST.of("elsewhere.test"))).isEqualTo(3002);
        assertThat(resultOf(
                        WORD,
                        new AvpTable(50)
                                .optional(494, "Unknown", AvpType.Format.TEXT)
                                .of("x")))
                .isEqualTo(2001);
    }

    @Test
    void anErrorNamesTheAvpAndKeepsTheSessionAndProxyInfo() {
        DiameterMessage answer = peer.asks(Echo.ECHO, "s", Base.PROXY_INFO.of(Base.USER_NAME.of("state")));

        assertThat(answer.result().code()).isEqualTo(5005);
        assertThat(answer.avps().group(Base.FAILED_AVP).find(Echo.WORD)).isPresent();
        assertThat(answer.avps().list().get(0).text()).isEqualTo("s");
        assertThat(answer.avps().group(Base.PROXY_INFO).text(Base.USER_NAME)).isEqualTo("state");
        assertThat(answer.flags()).isEqualTo(DiameterMessage.PROXIABLE);
    }

    @Test
    void badHeadersAndLengths() {
        DiameterMessage unknownCommand = answerTo(bytes -> bytes.put(7, (byte) 1));
        DiameterMessage overrun = answerTo(bytes -> bytes.put(bytes.capacity() - 13, (byte) 99));

        assertThat(unknownCommand.result().code()).isEqualTo(3001);
        assertThat(unknownCommand.has(DiameterMessage.ERROR)).isTrue();
        assertThat(overrun.result().code()).isEqualTo(5014);
        assertThat(overrun.avps().text(Base.SESSION_ID)).isEqualTo("s");
        assertThat(answerTo(bytes -> bytes.putInt(8, 4)).result().code()).isEqualTo(3007);
        assertThat(answerTo(bytes -> bytes.put(4, (byte) 0xe0)).result().code()).isEqualTo(3008);
        assertThat(resultOf(Echo.WORD.of("x".repeat(100_000)))).isEqualTo(5015);
        assertThat(resultOf(WORD)).isEqualTo(2001);
    }

    @Test
    void aStreamThatCannotBeFollowedIsClosed() {
        assertThat(answerTo(bytes -> bytes.put(0, (byte) 2)).result().code()).isEqualTo(5011);
        peer.line().awaitsClose();

        assertThat(peer.dials(stack.address)).isEqualTo(Result.SUCCESS);
        assertThat(answerTo(bytes -> bytes.putInt(0, 0x01000004)).result().code())
                .isEqualTo(5015);
        peer.line().awaitsClose();
    }
}
