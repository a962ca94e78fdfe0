package waypost.diameter;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The AVPs of a message or a group, in order. */
public record Avps(List<Avp> list) {
    static Avps read(ByteBuffer in) {
        List<Avp> list = new ArrayList<>();
        while (in.hasRemaining()) {
            list.add(Avp.read(in));
        }
        return new Avps(list);
    }

    /** The first of a kind. */
    public Optional<Avp> find(AvpType type) {
        for (Avp avp : list) {
            if (avp.is(type)) {
                return Optional.of(avp);
            }
        }
        return Optional.empty();
    }

    /** The first of a kind, or a {@link DiameterFault} that names it. */
    public Avp require(AvpType type) {
        return find(type)
                .orElseThrow(() -> new DiameterFault(Result.MISSING_AVP, type.name() + " is missing.", type.example()));
    }

    public List<Avp> all(AvpType type) {
        return list.stream().filter(avp -> avp.is(type)).toList();
    }

    /** Empty if there is none. */
    public String text(AvpType type) {
        return find(type).map(Avp::text).orElse("");
    }

    public int number(AvpType type, int fallback) {
        return find(type).map(Avp::number).orElse(fallback);
    }

    /** The members of a group; none if it is absent. */
    public Avps group(AvpType type) {
        return find(type).map(Avp::members).orElseGet(() -> new Avps(List.of()));
    }

    int length() {
        int length = 0;
        for (Avp avp : list) {
            length += avp.length();
        }
        return length;
    }

    ByteBuffer writeTo(ByteBuffer out) {
        list.forEach(avp -> avp.writeTo(out));
        return out;
    }
}
