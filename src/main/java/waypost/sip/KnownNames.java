package waypost.sip;

import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Shares one string for each common header name, so that parsing allocates none and comparing is quick. */
final class KnownNames {
    private static final int LONGEST = 32;
    private static final List<List<String>> BY_LENGTH = byLength();

    private KnownNames() {}

    /** The name that these bytes spell exactly, if it is a common one. */
    static @Nullable String find(byte[] bytes, int start, int end) {
        if (end - start < LONGEST) {
            for (String name : BY_LENGTH.get(end - start)) {
                if (spells(bytes, start, name)) {
                    return name;
                }
            }
        }
        return null;
    }

    private static boolean spells(byte[] bytes, int start, String name) {
        for (int i = 0; i < name.length(); i++) {
            if (bytes[start + i] != name.charAt(i)) {
                return false;
            }
        }
        return true;
    }

    private static List<List<String>> byLength() {
        List<String> names = Arrays.stream(HeaderNames.class.getFields())
                .map(KnownNames::valueOf)
                .toList();
        return IntStream.range(0, LONGEST)
                .mapToObj(length ->
                        names.stream().filter(name -> name.length() == length).toList())
                .toList();
    }

    private static String valueOf(Field constant) {
        try {
            return String.valueOf(constant.get(null));
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }
}
