package waypost.provisioning;

/** The kinds of file that an import reads. */
enum Format {
    OWN("subscribers in CSV"),
    OWN_WORKBOOK("subscribers in a workbook"),
    USERS("a list of users and passwords"),
    SIM_LIST("a list of SIM cards"),
    SRSRAN("srsRAN's user database"),
    OPEN5GS("Open5GS's subscribers"),
    PYHSS("PyHSS's subscribers"),
    USER_DATA("Cx user data");

    static final String THOSE_READ = "These formats are read: CSV or .xlsx with a header such as"
            + " private_id,public_ids,password or username,password,number or imsi,ki,opc,msisdn;"
            + " srsRAN's user_db.csv; Open5GS's mongoexport; PyHSS's JSON; and Cx XML.";

    private final String words;

    Format(String words) {
        this.words = words;
    }

    String words() {
        return words;
    }

    static BadInput unknown(String sentence) {
        return new BadInput(0, "", sentence + " " + THOSE_READ);
    }
}
