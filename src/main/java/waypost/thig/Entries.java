package waypost.thig;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.StringJoiner;
import waypost.sip.NameAddress;
import waypost.sip.SipText;
import waypost.sip.Uri;

/** Lists of route entries. */
final class Entries {
    private Entries() {}

    static String pack(List<NameAddress> entries) {
        StringJoiner packed = new StringJoiner(",");
        entries.forEach(entry -> packed.add(entry.toString()));
        return packed.toString();
    }

    static List<NameAddress> unpack(String packed) {
        return SipText.split(packed, ',').stream().map(NameAddress::parse).toList();
    }

    static List<NameAddress> join(List<NameAddress> first, List<NameAddress> second) {
        List<NameAddress> joined = new ArrayList<>(first);
        joined.addAll(second);
        return joined;
    }

    static List<NameAddress> onTop(Uri top, List<NameAddress> entries) {
        return join(List.of(NameAddress.of(top)), entries);
    }

    static List<NameAddress> reversed(List<NameAddress> entries) {
        List<NameAddress> reversed = new ArrayList<>(entries);
        Collections.reverse(reversed);
        return reversed;
    }

    /** The entries that later hops put above the {@code sent} that a request left with. */
    static List<NameAddress> addedAbove(List<NameAddress> echoed, int sent) {
        return echoed.subList(0, Math.max(0, echoed.size() - sent));
    }
}
