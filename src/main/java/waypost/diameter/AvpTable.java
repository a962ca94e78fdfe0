package waypost.diameter;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Declares one vendor's AVPs, and remembers them for an {@link Application}. */
public final class AvpTable {
    private final int vendor;
    private final List<AvpType> types = new ArrayList<>();

    public AvpTable(int vendor) {
        this.vendor = vendor;
    }

    /** One that is sent with the M bit. */
    public AvpType add(int code, String name, AvpType.Format format) {
        return add(new AvpType(code, vendor, name, format, true, Map.of()));
    }

    /** One that is sent without the M bit. */
    public AvpType optional(int code, String name, AvpType.Format format) {
        return add(new AvpType(code, vendor, name, format, false, Map.of()));
    }

    /** An enumeration whose values count from 0. */
    public AvpType enumerated(int code, String name, String... values) {
        return enumerated(
                code,
                name,
                IntStream.range(0, values.length).boxed().collect(Collectors.toMap(i -> i, i -> values[i])));
    }

    public AvpType enumerated(int code, String name, Map<Integer, String> values) {
        return add(new AvpType(code, vendor, name, AvpType.Format.INT32, true, values));
    }

    public List<AvpType> types() {
        return List.copyOf(types);
    }

    private AvpType add(AvpType type) {
        types.add(type);
        return type;
    }
}
