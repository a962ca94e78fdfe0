package waypost.transport;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import waypost.net.Flow;
import waypost.sip.MessageParser;

/** Cuts a connection's bytes into messages (RFC 3261 18.3), answers its pings, and ends it if it stalls. */
final class StreamReader extends ByteToMessageDecoder {
    private static final Pattern CONTENT_LENGTH =
            Pattern.compile("\\n(?:content-length|l)[ \\t]*:\\s*(\\d{1,18})", Pattern.CASE_INSENSITIVE);

    private final Flow flow;
    private final Receiver receiver;
    private final ReadLimits limits;
    private final int sizeLimit;
    private final Pongs pongs = new Pongs();
    private int searched;
    private long messageLength = -1;
    private int blankLines;
    private boolean begun;
    private boolean refused;

    StreamReader(Flow flow, Receiver receiver, ReadLimits limits, int sizeLimit) {
        this.flow = flow;
        this.receiver = receiver;
        this.limits = limits;
        this.sizeLimit = sizeLimit;
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object bytes) throws Exception {
        super.channelRead(context, bytes);
        pongs.sendDue(context.channel());
        limits.hold(context.isRemoved() ? 0 : actualReadableBytes());
    }

    @Override
    protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> unusedOut) {
        if (refused) {
            in.skipBytes(in.readableBytes());
            return;
        }
        if (!begun && !skipBlankLines(in)) {
            return;
        }
        if (messageLength < 0) {
            findLength(in);
        }
        if (messageLength > sizeLimit || (messageLength < 0 && in.readableBytes() > sizeLimit)) {
            refuse(in);
        } else if (messageLength >= 0 && in.readableBytes() >= messageLength) {
            byte[] message = new byte[(int) messageLength];
            in.readBytes(message);
            messageLength = -1;
            searched = 0;
            begun = false;
            limits.messageEnded();
            receiver.onBytes(message, flow);
        } else if (!begun) {
            begun = true;
            limits.messageBegun();
        }
    }

    /** Reads nothing more, not even what has arrived already. */
    void ignoreTheRest() {
        refused = true;
    }

    /** Two blank lines are a ping, which one answers (RFC 5626 4.4.1), once for a run of them. Returns whether a message follows. */
    private boolean skipBlankLines(ByteBuf in) {
        boolean isPinged = false;
        while (in.isReadable() && (in.getByte(in.readerIndex()) == '\r' || in.getByte(in.readerIndex()) == '\n')) {
            if (in.readByte() == '\n' && ++blankLines == 2) {
                blankLines = 0;
                isPinged = true;
            }
        }
        if (isPinged) {
            pongs.owe(Unpooled.wrappedBuffer(new byte[] {'\r', '\n'}));
        }
        blankLines = in.isReadable() ? 0 : blankLines;
        return in.isReadable();
    }

    private void findLength(ByteBuf in) {
        int start = in.readerIndex();
        int lineFeed = in.indexOf(start + searched, in.writerIndex(), (byte) '\n');
        while (lineFeed >= 0) {
            byte before = in.getByte(lineFeed - 1);
            if (before == '\n' || (before == '\r' && in.getByte(lineFeed - 2) == '\n')) {
                int headLength = lineFeed + 1 - start;
                Matcher declared = CONTENT_LENGTH.matcher(in.toString(start, headLength, StandardCharsets.ISO_8859_1));
                messageLength = headLength + (declared.find() ? Long.parseLong(declared.group(1)) : 0);
                return;
            }
            lineFeed = in.indexOf(lineFeed + 1, in.writerIndex(), (byte) '\n');
        }
        searched = in.readableBytes();
    }

    /** Closing at once would reset the connection under the sender, and lose the 513. */
    private void refuse(ByteBuf in) {
        refused = true;
        byte[] start = ByteBufUtil.getBytes(in, in.readerIndex(), Math.min(in.readableBytes(), sizeLimit));
        in.skipBytes(in.readableBytes());
        receiver.onMalformed(MessageParser.tooLarge(start, sizeLimit), flow);
        limits.closeAfter(Duration.ofSeconds(1));
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        limits.fail(cause);
    }
}
