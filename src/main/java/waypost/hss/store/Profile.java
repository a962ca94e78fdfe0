package waypost.hss.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.OptionalInt;
import java.util.stream.Stream;
import waypost.hss.InvalidSubscriberException;
import waypost.ifc.CxReader;
import waypost.ifc.UserData;

/** Cx XML and what it says, parsed once for all the subscribers who have that text. */
record Profile(String id, String xml, UserData data) {
    private static final String SHARED = "shared-";

    /** The id under which a subscriber's text is stored. */
    static String idOf(String xml) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(xml.getBytes(UTF_8)));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("This Java runtime has no SHA-256", e);
        }
    }

    static String idOfSharedSet(int number) {
        return SHARED + number;
    }

    /** Refuses broken XML, with its line. */
    static Profile parse(String id, String xml) {
        try {
            return new Profile(id, xml, CxReader.read(xml));
        } catch (IllegalArgumentException e) {
            throw new InvalidSubscriberException("ifc", "The filter criteria cannot be used: " + e.getMessage());
        }
    }

    OptionalInt sharedSetNumber() {
        return id.startsWith(SHARED)
                ? OptionalInt.of(Integer.parseInt(id.substring(SHARED.length())))
                : OptionalInt.empty();
    }

    /** The shared sets that it names. */
    Stream<Integer> sharedSets() {
        return data.profiles().stream().flatMap(profile -> profile.criteria().sharedSets().stream());
    }
}
