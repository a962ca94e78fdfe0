package waypost.ifc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import waypost.xml.XmlException;

/** A Jazzer target: Cx XML is refused, or reads the same after it is written. */
public final class CriteriaFuzz {
    private CriteriaFuzz() {}

    public static void fuzzerTestOneInput(byte[] input) {
        UserData data;
        try {
            data = CxReader.read(new String(input, UTF_8));
        } catch (XmlException refused) {
            return;
        }
        String written = CxWriter.write(data);
        assertThat(CxWriter.write(CxReader.read(written))).isEqualTo(written);
    }
}
