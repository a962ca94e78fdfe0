package waypost.transport;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import waypost.net.Flow;
import waypost.net.Scheduler;
import waypost.sip.MessageParser;
import waypost.sip.SipText;

/** Cuts a connection's bytes into messages (RFC 3261 18.3), answers its pings, and ends it if it stalls. */
final class StreamReader extends ByteToMessageDecoder {
    private static final Logger LOG = LoggerFactory.getLogger(StreamReader.class);
    private static final Pattern CONTENT_LENGTH =
            Pattern.compile("\\n(?:content-length|l)[ \\t]*:\\s*(\\d{1,18})", Pattern.CASE_INSENSITIVE);
    private static final int FIRST_MESSAGE_ALLOWANCE = 6;

    private final Flow flow;
    private final Receiver receiver;
    private final Scheduler scheduler;
    private final ConnectionBuffers buffers;
    private final int sizeLimit;
    private final Duration patience;
    private Scheduler.@Nullable Timeout deadline;
    private int searched;
    private int held;
    private long messageLength = -1;
    private int blankLines;
    private boolean begun;
    private boolean refused;

    StreamReader(
            Flow flow,
            Receiver receiver,
            Scheduler scheduler,
            ConnectionBuffers buffers,
            int sizeLimit,
            Duration patience) {
        this.buffers = buffers;
        this.flow = flow;
        this.receiver = receiver;
        this.scheduler = scheduler;
        this.sizeLimit = sizeLimit;
        this.patience = patience;
    }

    @Override
    public void handlerAdded(ChannelHandlerContext context) {
        closeAfter(patience.multipliedBy(FIRST_MESSAGE_ALLOWANCE), context);
    }

    @Override
    protected void handlerRemoved0(ChannelHandlerContext context) {
        clearDeadline();
        hold(0);
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object bytes) throws Exception {
        super.channelRead(context, bytes);
        hold(context.isRemoved() ? 0 : actualReadableBytes());
        if (!buffers.allows(held)) {
            LOG.debug("Closing the connection of {}: too many hold unfinished messages", flow);
            var unused = context.close();
        }
    }

    private void hold(int bytes) {
        buffers.change((long) bytes - held);
        held = bytes;
    }

    @Override
    protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> unusedOut) {
        if (refused) {
            in.skipBytes(in.readableBytes());
            return;
        }
        if (!begun && !skipBlankLines(context, in)) {
            return;
        }
        if (messageLength < 0) {
            findLength(in);
        }
        if (messageLength > sizeLimit || (messageLength < 0 && in.readableBytes() > sizeLimit)) {
            refuse(context, in);
        } else if (messageLength >= 0 && in.readableBytes() >= messageLength) {
            byte[] message = new byte[(int) messageLength];
            in.readBytes(message);
            messageLength = -1;
            searched = 0;
            begun = false;
            clearDeadline();
            receiver.onBytes(message, flow);
        } else if (!begun) {
            begun = true;
            closeAfter(patience, context);
        }
    }

    /** Reads nothing more, not even what has arrived already. */
    void ignoreTheRest() {
        refused = true;
    }

    /** Two blank lines are a ping, which one answers (RFC 5626 4.4.1), once for a run of them. Returns whether a message follows. */
    private boolean skipBlankLines(ChannelHandlerContext context, ByteBuf in) {
        boolean isPinged = false;
        while (in.isReadable() && (in.getByte(in.readerIndex()) == '\r' || in.getByte(in.readerIndex()) == '\n')) {
            if (in.readByte() == '\n' && ++blankLines == 2) {
                blankLines = 0;
                isPinged = true;
            }
        }
        if (isPinged && context.channel().isWritable()) {
            var unused = context.writeAndFlush(Unpooled.wrappedBuffer(new byte[] {'\r', '\n'}));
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
    private void refuse(ChannelHandlerContext context, ByteBuf in) {
        refused = true;
        byte[] start = ByteBufUtil.getBytes(in, in.readerIndex(), Math.min(in.readableBytes(), sizeLimit));
        in.skipBytes(in.readableBytes());
        receiver.onMalformed(MessageParser.tooLarge(start, sizeLimit), flow);
        closeAfter(Duration.ofSeconds(1), context);
    }

    private void closeAfter(Duration delay, ChannelHandlerContext context) {
        clearDeadline();
        deadline = scheduler.after(delay, () -> {
            LOG.debug("Closing the connection of {}, which sent no whole message in time", flow);
            var unused = context.close();
        });
    }

    private void clearDeadline() {
        if (deadline != null) {
            deadline.cancel();
            deadline = null;
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        if (cause.getCause() instanceof javax.net.ssl.SSLException tls) {
            LOG.warn("TLS with {} failed: {}", flow, SipText.excerpt(String.valueOf(tls.getMessage())));
        } else if (cause instanceof IOException) {
            LOG.debug("The connection of {} broke", flow, cause);
        } else {
            LOG.error("A message from {} could not be handled", flow, cause);
        }
        var unused = context.close();
    }
}
