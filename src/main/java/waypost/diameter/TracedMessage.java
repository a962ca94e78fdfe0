package waypost.diameter;

import io.netty.util.NetUtil;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import waypost.trace.PeerMessage;

/** A Diameter message as the trace keeps it: its bytes, which are decoded and masked only when someone looks. */
public final class TracedMessage implements PeerMessage {
    private static final int OWN_BYTES = 96;
    private static final byte MASK = '*';

    private final Dictionary dictionary;
    private final byte[] bytes;
    private final int status;
    private final String user;

    /** @param user whom it is about, or empty */
    public TracedMessage(Dictionary dictionary, DiameterMessage message, byte[] bytes, String user) {
        this.dictionary = dictionary;
        this.bytes = bytes;
        this.user = user;
        status = message.isRequest()
                ? 0
                : resultOf(message).filter(Result::isSuccess).isPresent() ? 200 : 500;
    }

    @Override
    public Outline outline() {
        DiameterMessage message = DiameterMessage.salvage(bytes);
        Command command = dictionary.commandOf(message);
        String label = message.isRequest()
                ? command.request()
                : command.initials() + "A"
                        + resultOf(message)
                                .map(result -> " " + dictionary.describe(result))
                                .orElse("");
        return new Outline(
                DIAMETER,
                label,
                command.request(),
                Integer.toUnsignedString(message.endToEnd()) + " " + command.request(),
                message.avps().text(Base.ORIGIN_HOST),
                user);
    }

    @Override
    public int status() {
        return status;
    }

    @Override
    public String text() {
        DiameterMessage message = masked();
        Application application = dictionary.application(message.application());
        StringBuilder text = new StringBuilder(dictionary.commandOf(message).name())
                .append(message.isRequest() ? "-Request" : "-Answer")
                .append(" (" + message.command() + "), ")
                .append(
                        application == null
                                ? "application " + Integer.toUnsignedString(message.application())
                                : application.name())
                .append(message.has(DiameterMessage.ERROR) ? ", protocol error" : "")
                .append(message.has(DiameterMessage.RETRANSMITTED) ? ", sent again" : "")
                .append('\n');
        describe(message.avps(), "", text);
        return text.toString();
    }

    /** Without whatever followed a broken AVP, since that cannot be masked. */
    @Override
    public byte[] wire() {
        return masked().encode();
    }

    @Override
    public int size() {
        return OWN_BYTES + bytes.length + user.length();
    }

    private static Optional<Result> resultOf(DiameterMessage answer) {
        try {
            return Optional.of(answer.result());
        } catch (DiameterFault none) {
            return Optional.empty();
        }
    }

    private DiameterMessage masked() {
        DiameterMessage read = DiameterMessage.salvage(bytes);
        return new DiameterMessage(
                read.flags(),
                read.command(),
                read.application(),
                read.hopByHop(),
                read.endToEnd(),
                mask(read.avps(), 0));
    }

    private Avps mask(Avps avps, int depth) {
        return new Avps(avps.list().stream().map(avp -> mask(avp, depth)).toList());
    }

    /** Each hidden byte becomes a star, so lengths stay true. A group that cannot be read is emptied. */
    private Avp mask(Avp avp, int depth) {
        AvpType type = dictionary.typeOf(avp);
        if (type != null && type.format() == AvpType.Format.SECRET) {
            byte[] stars = new byte[avp.bytes().length];
            Arrays.fill(stars, MASK);
            return avp.withData(stars);
        }
        if (type == null || type.format() != AvpType.Format.GROUPED) {
            return avp;
        }
        try {
            return avp.withData(
                    depth == Dictionary.DEEPEST
                            ? new byte[0]
                            : type.of(mask(avp.members(), depth + 1).list()).bytes());
        } catch (DiameterFault broken) {
            return avp.withData(new byte[0]);
        }
    }

    private void describe(Avps avps, String indent, StringBuilder text) {
        for (Avp avp : avps.list()) {
            AvpType type = dictionary.typeOf(avp);
            text.append(indent)
                    .append(type == null ? avp.toString() : type.name())
                    .append(':');
            if (type != null && type.format() == AvpType.Format.GROUPED) {
                describe(avp.members(), indent + "  ", text.append('\n'));
            } else {
                text.append(' ')
                        .append(valueOf(avp, type, avps).replace("\n", "\n  " + indent))
                        .append('\n');
            }
        }
    }

    private String valueOf(Avp avp, @Nullable AvpType type, Avps siblings) {
        byte[] data = avp.bytes();
        AvpType.Format format = type == null ? AvpType.Format.OCTETS : type.format();
        if (type != null && format == AvpType.Format.INT32 && data.length == Integer.BYTES) {
            if (avp.is(Base.EXPERIMENTAL_RESULT_CODE)) {
                int vendor = siblings.find(Base.VENDOR_ID)
                        .filter(id -> id.bytes().length == Integer.BYTES)
                        .map(Avp::number)
                        .orElse(0);
                return dictionary.describe(new Result(avp.number(), vendor));
            }
            return (Integer.toUnsignedString(avp.number()) + " "
                            + type.meanings().getOrDefault(avp.number(), ""))
                    .strip();
        }
        if (format == AvpType.Format.INT64 && data.length == Long.BYTES) {
            return Long.toUnsignedString(ByteBuffer.wrap(data).getLong());
        }
        if (format == AvpType.Format.ADDRESS && (data.length == 6 || data.length == 18)) {
            return NetUtil.bytesToIpAddress(data, 2, data.length - 2);
        }
        if (format == AvpType.Format.BARE_IPV4 && data.length == 4) {
            return NetUtil.bytesToIpAddress(data);
        }
        return textOrHex(avp);
    }

    private static String textOrHex(Avp avp) {
        boolean isText = Dictionary.isUtf8(avp)
                && avp.text().chars().allMatch(c -> c >= ' ' || c == '\n' || c == '\r' || c == '\t');
        return isText ? avp.text().strip() : "0x" + HexFormat.of().formatHex(avp.bytes());
    }
}
