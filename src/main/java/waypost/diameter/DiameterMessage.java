package waypost.diameter;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** A request or an answer (RFC 6733 3). */
public record DiameterMessage(int flags, int command, int application, int hopByHop, int endToEnd, Avps avps) {
    public static final int REQUEST = 0x80;
    public static final int PROXIABLE = 0x40;
    public static final int ERROR = 0x20;
    public static final int RETRANSMITTED = 0x10;

    static final int HEADER_BYTES = 20;
    static final int VERSION = 1;

    /** Reads one whole message, or throws {@link DiameterFault}. Groups are read when they are asked for. */
    public static DiameterMessage decode(byte[] bytes) {
        return head(bytes, Avps.read(body(bytes)));
    }

    /** The header and the AVPs before the first broken one: enough to answer a message that cannot be decoded. */
    public static DiameterMessage salvage(byte[] bytes) {
        List<Avp> whole = new ArrayList<>();
        try {
            for (ByteBuffer in = body(bytes); in.hasRemaining(); ) {
                whole.add(Avp.read(in));
            }
            return head(bytes, new Avps(whole));
        } catch (DiameterFault broken) {
            return head(bytes, new Avps(whole));
        }
    }

    private static ByteBuffer body(byte[] bytes) {
        return ByteBuffer.wrap(bytes).position(HEADER_BYTES);
    }

    private static DiameterMessage head(byte[] bytes, Avps avps) {
        ByteBuffer in = ByteBuffer.wrap(bytes);
        return new DiameterMessage(
                bytes[4] & 0xff, in.getInt(4) & 0xffffff, in.getInt(8), in.getInt(12), in.getInt(16), avps);
    }

    public byte[] encode() {
        int length = HEADER_BYTES + avps.length();
        return avps.writeTo(ByteBuffer.allocate(length)
                        .putInt(VERSION << 24 | length)
                        .putInt(flags << 24 | command)
                        .putInt(application)
                        .putInt(hopByHop)
                        .putInt(endToEnd))
                .array();
    }

    public boolean has(int flag) {
        return (flags & flag) != 0;
    }

    public boolean isRequest() {
        return has(REQUEST);
    }

    public boolean is(Command other) {
        return command == other.code();
    }

    /** Of an answer. One that has none throws {@link DiameterFault}. */
    public Result result() {
        return Result.in(avps);
    }

    /** The answer to this request, with its Session-Id before the body and its Proxy-Info after (RFC 6733 6.2). */
    public DiameterMessage answer(List<Avp> body) {
        List<Avp> all = new ArrayList<>(body.size() + 1);
        avps.find(Base.SESSION_ID).ifPresent(all::add);
        all.addAll(body);
        all.addAll(avps.all(Base.PROXY_INFO));
        Avps answer = new Avps(all);
        int error = Result.in(answer).isProtocolError() ? ERROR : 0;
        return new DiameterMessage((flags & PROXIABLE) | error, command, application, hopByHop, endToEnd, answer);
    }
}
