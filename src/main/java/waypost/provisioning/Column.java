package waypost.provisioning;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The columns that an import reads. The first name of each is ours; the others are those of vendors and other HSSs. */
enum Column {
    PRIVATE_ID("private_id", "impi", "private_identity"),
    PUBLIC_IDS("public_ids", "public_id", "impu", "impus", "public_identities"),
    BARRED_IDS("barred_ids"),
    PASSWORD("password"),
    K("k", "ki", "security.k"),
    OPC("opc", "security.opc"),
    OP("op", "security.op"),
    AMF("amf", "security.amf"),
    SQN("sqn", "security.sqn"),
    IMSI("imsi"),
    MSISDN("msisdn", "msisdn.0"),
    BARRED("barred"),
    MEDIA("media"),
    CAPABILITIES("capabilities"),
    OPTIONAL_CAPABILITIES("optional_capabilities"),
    SERVICE("service"),
    APPLICATION_SERVER("application_server"),
    IFC("ifc"),
    /** srsRAN's: whether the next column holds OP or OPc. */
    OP_TYPE("op_type"),
    OP_OR_OPC("op/opc");

    private static final Pattern PUNCTUATION = Pattern.compile("[^a-z0-9]");
    private static final Map<String, Column> BY_NAME = new HashMap<>();

    static {
        for (Column column : values()) {
            Arrays.stream(column.names.split(" ")).forEach(name -> BY_NAME.put(bare(name), column));
        }
    }

    private final String names;

    Column(String... names) {
        this.names = String.join(" ", names);
    }

    /** The column that a header cell, or a field of a draft, names in any letter case and with any punctuation. */
    static @Nullable Column named(String name) {
        return BY_NAME.get(bare(name));
    }

    String title() {
        return names.split(" ", 2)[0];
    }

    /** In lower case, without spaces and punctuation. */
    static String bare(String name) {
        return PUNCTUATION.matcher(name.toLowerCase(Locale.ROOT)).replaceAll("");
    }
}
