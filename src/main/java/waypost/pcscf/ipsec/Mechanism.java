package waypost.pcscf.ipsec;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import waypost.config.Values;
import waypost.sip.Params;

/** One side's {@code ipsec-3gpp} value of Security-Client, -Server or -Verify (TS 33.203 annex H). */
record Mechanism(
        Integrity integrity, Encryption encryption, long clientSpi, long serverSpi, int clientPort, int serverPort) {
    static final String NAME = "ipsec-3gpp";

    /** RFC 4303 2.1 reserves the values below. */
    static final long LOWEST_SPI = 256;

    private static final long HIGHEST_SPI = 0xFFFF_FFFFL;
    private static final int HIGHEST_PORT = 65_535;

    /** Null for another mechanism, and for one that is incomplete or asks for what is not built. */
    static @Nullable Mechanism parse(String value) {
        Params params = Params.parse(value);
        if (!params.has(NAME) || !isAbsentOr(params, "prot", "esp") || !isAbsentOr(params, "mod", "trans")) {
            return null;
        }
        try {
            Mechanism mechanism = new Mechanism(
                    Values.choice(Objects.requireNonNullElse(params.get("alg"), ""), Integrity.class),
                    Values.choice(Objects.requireNonNullElse(params.get("ealg"), "null"), Encryption.class),
                    number(params, "spi-c", LOWEST_SPI, HIGHEST_SPI),
                    number(params, "spi-s", LOWEST_SPI, HIGHEST_SPI),
                    (int) number(params, "port-c", 1, HIGHEST_PORT),
                    (int) number(params, "port-s", 1, HIGHEST_PORT));
            return mechanism.clientSpi == mechanism.serverSpi ? null : mechanism;
        } catch (IllegalArgumentException e) {
            return null;
        }
    }

    /** The best of a phone's offers: by our order of ciphers, then of integrity algorithms. */
    static @Nullable Mechanism best(List<String> offers, List<Encryption> ciphers) {
        return offers.stream()
                .map(Mechanism::parse)
                .filter(Objects::nonNull)
                .filter(offer -> ciphers.contains(offer.encryption))
                .min(Comparator.comparingInt((Mechanism offer) -> ciphers.indexOf(offer.encryption))
                        .thenComparing(Mechanism::integrity))
                .orElse(null);
    }

    boolean sharesSpiWith(Mechanism other) {
        return clientSpi == other.clientSpi
                || clientSpi == other.serverSpi
                || serverSpi == other.clientSpi
                || serverSpi == other.serverSpi;
    }

    private static boolean isAbsentOr(Params params, String name, String wanted) {
        return !params.has(name) || wanted.equalsIgnoreCase(params.get(name));
    }

    private static long number(Params params, String name, long least, long most) {
        long value = Long.parseLong(Objects.requireNonNullElse(params.get(name), ""));
        if (value < least || value > most) {
            throw new IllegalArgumentException(name + " is out of range");
        }
        return value;
    }

    @Override
    public String toString() {
        return NAME + ";q=0.1;prot=esp;mod=trans;spi-c=" + clientSpi + ";spi-s=" + serverSpi + ";port-c=" + clientPort
                + ";port-s=" + serverPort + ";alg=" + Values.spelling(integrity) + ";ealg="
                + Values.spelling(encryption);
    }
}
