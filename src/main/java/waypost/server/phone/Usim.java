package waypost.server.phone;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Objects;
import waypost.hss.aka.Milenage;
import waypost.sip.Methods;
import waypost.sip.Params;
import waypost.sip.SipText;

/** The card's side of AKA (TS 33.102 6.3.3, RFC 3310): it checks the network, and asks to resynchronise when it must. */
public final class Usim {
    private static final int RAND_END = 16;
    private static final int SQN_END = 22;
    private static final int AMF_END = 24;
    private static final int MAC_END = 32;
    private static final HexFormat HEX = HexFormat.of();

    private long highestSqn = -1;
    private int resynchronisations;
    private String cipherKey = "";
    private String integrityKey = "";

    Usim() {}

    /** The highest sequence number that it has accepted. */
    public long highestSqn() {
        return highestSqn;
    }

    /** Makes it refuse sequence numbers up to this one, as a card that has been used on another network would. */
    public void hasSeen(long sqn) {
        highestSqn = sqn;
    }

    /** How many times it has sent AUTS. */
    public int resynchronisations() {
        return resynchronisations;
    }

    /** CK of the last accepted challenge, in hex. */
    public String cipherKey() {
        return cipherKey;
    }

    /** IK of the last accepted challenge, in hex. */
    public String integrityKey() {
        return integrityKey;
    }

    /** The Authorization value for an AKAv1-MD5 challenge. */
    String answer(Account.Sim keys, Params challenge, String username, String uri) {
        Milenage milenage = new Milenage(HEX.parseHex(keys.k()), HEX.parseHex(keys.opc()));
        byte[] nonce = Base64.getDecoder().decode(Objects.requireNonNullElse(challenge.get("nonce"), ""));
        byte[] rand = Arrays.copyOf(nonce, RAND_END);
        byte[] sqn = xor(Arrays.copyOfRange(nonce, RAND_END, SQN_END), milenage.f5(rand));
        byte[] mac = milenage.f1(rand, sqn, Arrays.copyOfRange(nonce, SQN_END, AMF_END));
        if (!Arrays.equals(mac, Arrays.copyOfRange(nonce, AMF_END, MAC_END))) {
            throw new UnexpectedFlow("The SIM of " + username + " finds the network's MAC wrong: their keys differ");
        }
        long offered = HexFormat.fromHexDigitsToLong(HEX.formatHex(sqn));
        if (offered <= highestSqn) {
            resynchronisations++;
            return Digest.answer(challenge, username, new byte[0], Methods.REGISTER, uri, 1) + ", auts="
                    + SipText.quote(auts(milenage, rand));
        }
        highestSqn = offered;
        cipherKey = HEX.formatHex(milenage.f3(rand));
        integrityKey = HEX.formatHex(milenage.f4(rand));
        return Digest.answer(challenge, username, milenage.f2(rand), Methods.REGISTER, uri, 1);
    }

    private String auts(Milenage milenage, byte[] rand) {
        byte[] own = Arrays.copyOfRange(
                ByteBuffer.allocate(Long.BYTES).putLong(highestSqn).array(), 2, Long.BYTES);
        String auts =
                HEX.formatHex(xor(own, milenage.f5Star(rand))) + HEX.formatHex(milenage.f1Star(rand, own, new byte[2]));
        return Base64.getEncoder().encodeToString(HEX.parseHex(auts));
    }

    private static byte[] xor(byte[] left, byte[] right) {
        byte[] result = new byte[left.length];
        for (int i = 0; i < result.length; i++) {
            result[i] = (byte) (left[i] ^ right[i]);
        }
        return result;
    }
}
