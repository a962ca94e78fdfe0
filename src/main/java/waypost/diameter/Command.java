package waypost.diameter;

/**
 * A request and its answer.
 *
 * @param initials such as {@code UA}, for UAR and UAA
 * @param name such as {@code User-Authorization}
 */
public record Command(int code, String initials, String name) {
    public String request() {
        return initials + "R";
    }
}
