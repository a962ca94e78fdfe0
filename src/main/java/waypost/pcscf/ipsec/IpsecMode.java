package waypost.pcscf.ipsec;

/** Where security associations go. */
public enum IpsecMode {
    OFF,
    KERNEL,
    RECORD
}
