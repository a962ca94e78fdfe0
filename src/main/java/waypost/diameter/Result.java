package waypost.diameter;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * How a request ended (RFC 6733 7.1).
 *
 * @param vendor 0 for a Result-Code; otherwise this is that vendor's Experimental-Result
 */
public record Result(int code, int vendor) {
    private static final Map<Integer, String> NAMES = new HashMap<>();

    public static final Result SUCCESS = base(2001, "SUCCESS");
    public static final Result COMMAND_UNSUPPORTED = base(3001, "COMMAND_UNSUPPORTED");
    public static final Result UNABLE_TO_DELIVER = base(3002, "UNABLE_TO_DELIVER");
    public static final Result REALM_NOT_SERVED = base(3003, "REALM_NOT_SERVED");
    public static final Result TOO_BUSY = base(3004, "TOO_BUSY");
    public static final Result APPLICATION_UNSUPPORTED = base(3007, "APPLICATION_UNSUPPORTED");
    public static final Result INVALID_HDR_BITS = base(3008, "INVALID_HDR_BITS");
    public static final Result UNKNOWN_PEER = base(3010, "UNKNOWN_PEER");
    public static final Result AUTHENTICATION_REJECTED = base(4001, "AUTHENTICATION_REJECTED");
    public static final Result AVP_UNSUPPORTED = base(5001, "AVP_UNSUPPORTED");
    public static final Result UNKNOWN_SESSION_ID = base(5002, "UNKNOWN_SESSION_ID");
    public static final Result AUTHORIZATION_REJECTED = base(5003, "AUTHORIZATION_REJECTED");
    public static final Result INVALID_AVP_VALUE = base(5004, "INVALID_AVP_VALUE");
    public static final Result MISSING_AVP = base(5005, "MISSING_AVP");
    public static final Result AVP_OCCURS_TOO_MANY_TIMES = base(5009, "AVP_OCCURS_TOO_MANY_TIMES");
    public static final Result NO_COMMON_APPLICATION = base(5010, "NO_COMMON_APPLICATION");
    public static final Result UNSUPPORTED_VERSION = base(5011, "UNSUPPORTED_VERSION");
    public static final Result UNABLE_TO_COMPLY = base(5012, "UNABLE_TO_COMPLY");
    public static final Result INVALID_AVP_LENGTH = base(5014, "INVALID_AVP_LENGTH");
    public static final Result INVALID_MESSAGE_LENGTH = base(5015, "INVALID_MESSAGE_LENGTH");
    public static final Result NO_COMMON_SECURITY = base(5017, "NO_COMMON_SECURITY");

    private static Result base(int code, String name) {
        NAMES.put(code, name);
        return new Result(code, 0);
    }

    static Map<Integer, String> names() {
        return Map.copyOf(NAMES);
    }

    /** An answer's result. Of both kinds at once, as PyHSS sends them, a failure counts, and else the experimental. */
    static Result in(Avps answer) {
        Optional<Result> plain = answer.find(Base.RESULT_CODE).map(avp -> new Result(avp.number(), 0));
        Optional<Result> experimental = answer.find(Base.EXPERIMENTAL_RESULT)
                .map(Avp::members)
                .map(group -> new Result(
                        group.require(Base.EXPERIMENTAL_RESULT_CODE).number(),
                        group.number(Base.VENDOR_ID, Base.TGPP)));
        return experimental
                .filter(result ->
                        !result.isSuccess() || plain.map(Result::isSuccess).orElse(true))
                .orElseGet(() -> new Result(answer.require(Base.RESULT_CODE).number(), 0));
    }

    public boolean isSuccess() {
        return code / 1000 == 2;
    }

    /** Whether its answer has the E bit. */
    public boolean isProtocolError() {
        return vendor == 0 && code / 1000 == 3;
    }

    public Avp avp() {
        return vendor == 0
                ? Base.RESULT_CODE.of(code)
                : Base.EXPERIMENTAL_RESULT.of(Base.VENDOR_ID.of(vendor), Base.EXPERIMENTAL_RESULT_CODE.of(code));
    }
}
