package waypost.pcscf.ipsec;

/** An ESP cipher, with its key as TS 33.203 annex I makes it from CK. Keys are in hex. */
public enum Encryption {
    AES_CBC("cbc(aes)"),
    DES_EDE3_CBC("cbc(des3_ede)"),
    NULL("ecb(cipher_null)");

    private final String kernelName;

    Encryption(String kernelName) {
        this.kernelName = kernelName;
    }

    String kernelName() {
        return kernelName;
    }

    String key(String ck) {
        return switch (this) {
            case AES_CBC -> ck;
            case DES_EDE3_CBC -> ck + ck.substring(0, ck.length() / 2);
            case NULL -> "";
        };
    }
}
