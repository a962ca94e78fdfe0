package waypost.hss;

import java.util.List;

/** What an S-CSCF must, and should, be able to do to serve a subscriber (TS 29.228 6.7). */
public record Capabilities(List<Integer> mandatory, List<Integer> optional) {
    public static final Capabilities NONE = new Capabilities(List.of(), List.of());

    public Capabilities {
        mandatory = List.copyOf(mandatory);
        optional = List.copyOf(optional);
    }
}
