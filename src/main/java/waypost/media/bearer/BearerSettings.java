package waypost.media.bearer;

import waypost.config.Setting;

/** Where calls get their dedicated bearers. */
public final class BearerSettings {
    /** Which address names a phone to the packet core. */
    public enum PhoneAddress {
        SOURCE,
        SDP
    }

    public static final Setting<Boolean> REQUIRED = Setting.flag("media.bearer-required", false, """
            Whether a call ends when the PCRF or PCF gives it no bearer. A softphone outside the packet core never gets
            one. An emergency call always goes on.""");

    public static final Setting<PhoneAddress> PHONE_ADDRESS =
            Setting.choice("media.bearer-address", PhoneAddress.SOURCE, """
            The address by which the PCRF or PCF finds a phone: source, which its signalling comes from, or sdp, for a
            packet core with NAT in front of the P-CSCF. With sdp, a phone can name another's address.""");

    private BearerSettings() {}
}
