package waypost.diameter;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The applications that a node speaks, and what their codes mean. */
public final class Dictionary {
    /** How far groups may nest. */
    static final int DEEPEST = 12;

    private static final List<AvpType> AT_MOST_ONCE = List.of(Base.SESSION_ID, Base.USER_NAME, Base.DESTINATION_HOST);

    private final Map<Integer, Application> applications = new LinkedHashMap<>();
    private final Map<Long, AvpType> types = new HashMap<>();

    public Dictionary() {
        add(Base.APPLICATION);
    }

    /** Call it before the node serves: readers take no lock. */
    public void add(Application application) {
        applications.put(application.id(), application);
        application.avps().forEach(type -> types.put(key(type.code(), type.vendor()), type));
    }

    /** All but the base protocol. */
    public List<Application> applications() {
        return applications.values().stream().skip(1).toList();
    }

    public @Nullable Application application(int id) {
        return applications.get(id);
    }

    /** Throws the {@link DiameterFault} that a request must be answered with, if its form earns one (RFC 6733 7.1). */
    public void check(DiameterMessage request) {
        if (request.has(DiameterMessage.ERROR)) {
            throw new DiameterFault(Result.INVALID_HDR_BITS, "A request cannot have the E bit.");
        }
        Avps avps = request.avps();
        check(avps, 0, true);
        avps.require(Base.ORIGIN_HOST);
        avps.require(Base.ORIGIN_REALM);
        for (AvpType type : AT_MOST_ONCE) {
            List<Avp> all = avps.all(type);
            if (all.size() > 1) {
                throw new DiameterFault(
                        Result.AVP_OCCURS_TOO_MANY_TIMES, type.name() + " may come only once.", all.get(1));
            }
        }
    }

    /** A result as its code and name, such as {@code 5001 USER_UNKNOWN}. */
    public String describe(Result result) {
        String name = Base.RESULT_CODE.meanings().get(result.code());
        for (Application application : applications.values()) {
            if (result.vendor() != 0 && application.vendor() == result.vendor()) {
                name = application.results().getOrDefault(result.code(), name);
            }
        }
        return Integer.toUnsignedString(result.code()) + (name == null ? "" : " " + name);
    }

    @Nullable
    AvpType typeOf(Avp avp) {
        return types.get(key(avp.code(), avp.vendor()));
    }

    /** By its code alone, since PyHSS answers some Cx requests in the name of Sh. */
    Command commandOf(DiameterMessage message) {
        return applications.values().stream()
                .flatMap(application -> application.commands().stream())
                .filter(message::is)
                .findFirst()
                .orElseGet(() -> new Command(message.command(), message.command() + "-", "Unknown"));
    }

    /** @param isMandatory false inside a group without the M bit, whose members may all be ignored (RFC 6733 4.4) */
    private void check(Avps avps, int depth, boolean isMandatory) {
        for (Avp avp : avps.list()) {
            AvpType type = typeOf(avp);
            if (type == null) {
                if (isMandatory && avp.isMandatory()) {
                    throw new DiameterFault(
                            Result.AVP_UNSUPPORTED, avp + " has the M bit, and is not known here.", avp);
                }
            } else if (type.format() != AvpType.Format.GROUPED) {
                checkValue(avp, type);
            } else if (depth == DEEPEST) {
                throw type.example().invalid("Groups may nest only " + DEEPEST + " deep.");
            } else {
                check(avp.members(), depth + 1, isMandatory && avp.isMandatory());
            }
        }
    }

    private static void checkValue(Avp avp, AvpType type) {
        int size = avp.bytes().length;
        boolean fits = switch (type.format()) {
            case INT32 -> size == Integer.BYTES;
            case INT64 -> size == Long.BYTES;
            case ADDRESS -> size >= 2;
            default -> true;
        };
        if (!fits) {
            throw type.example().wrongLength();
        }
        if (type.format() == AvpType.Format.TEXT && !isUtf8(avp)) {
            throw avp.invalid(type.name() + " is not UTF-8.");
        }
    }

    static boolean isUtf8(Avp avp) {
        return Arrays.equals(avp.text().getBytes(UTF_8), avp.bytes());
    }

    private static long key(int code, int vendor) {
        return (long) vendor << 32 | Integer.toUnsignedLong(code);
    }
}
