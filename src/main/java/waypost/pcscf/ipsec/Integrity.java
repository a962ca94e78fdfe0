package waypost.pcscf.ipsec;

/** An ESP integrity algorithm, best first, with its key as TS 33.203 annex I makes it from IK. Keys are in hex. */
enum Integrity {
    HMAC_SHA_1_96("hmac(sha1)", "00000000"),
    HMAC_MD5_96("hmac(md5)", "");

    private final String kernelName;
    private final String padding;

    Integrity(String kernelName, String padding) {
        this.kernelName = kernelName;
        this.padding = padding;
    }

    String kernelName() {
        return kernelName;
    }

    String key(String ik) {
        return ik + padding;
    }
}
