package waypost.presence.pidf;

import java.util.List;
import waypost.xml.XmlElement;
import waypost.xml.XmlException;
import waypost.xml.XmlWriter;

/** A Jazzer target: a document is refused, or merges with a copy of itself into one that can be read. */
public final class PidfFuzz {
    private static final int LIMIT = 1 << 20;

    private PidfFuzz() {}

    public static void fuzzerTestOneInput(byte[] input) {
        XmlElement presence;
        try {
            presence = PidfReader.read(input, LIMIT);
        } catch (XmlException refused) {
            return;
        }
        XmlElement merged = PidfMerge.of(List.of(new PidfMerge.Source(presence, 1), new PidfMerge.Source(presence, 2)));
        PidfReader.read(XmlWriter.document(merged), LIMIT);
    }
}
