package waypost.diameter;

import java.util.List;
import java.util.Map;

/** An application for tests of the base protocol. It borrows the numbers of Cx, so that tshark knows them. */
public final class Echo {
    private static final AvpTable TABLE = new AvpTable(Base.TGPP);

    public static final Command ECHO = new Command(303, "EC", "Echo");
    public static final AvpType WORD = TABLE.add(601, "Word", AvpType.Format.TEXT);
    public static final AvpType COUNT = TABLE.add(607, "Count", AvpType.Format.INT32);
    public static final AvpType BOX = TABLE.add(612, "Box", AvpType.Format.GROUPED);
    public static final AvpType KEY = TABLE.add(625, "Key", AvpType.Format.SECRET);
    public static final Application APPLICATION = new Application(
            16777216,
            Base.TGPP,
            "Echo",
            List.of(ECHO),
            TABLE.types(),
            Map.of(5001, "WORD_UNKNOWN"),
            List.of(Base.vendorApplication(Base.TGPP, 16777216)));

    private Echo() {}

    public static Dictionary dictionary() {
        Dictionary dictionary = new Dictionary();
        dictionary.add(APPLICATION);
        return dictionary;
    }
}
