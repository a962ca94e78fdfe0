package waypost.scscf.registrar;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import waypost.auth.Credentials;
import waypost.auth.DigestAlgorithm;
import waypost.hss.AuthVector;
import waypost.net.Cause;
import waypost.net.Refusal;
import waypost.scscf.ScscfSettings;

/** Which password digests a phone is offered. */
record DigestOffers(List<DigestAlgorithm> algorithms, List<String> md5OnlyAgents) {
    boolean accepts(@Nullable DigestAlgorithm algorithm) {
        return algorithm != null && algorithms.contains(algorithm);
    }

    /** Those that the HSS has a hash for. By Cx that is only MD5. */
    List<DigestAlgorithm> to(SignIn signIn, AuthVector.Digest hashes) {
        List<DigestAlgorithm> possible = algorithms.stream()
                .filter(algorithm -> hashes.has(algorithm.token()))
                .toList();
        if (possible.isEmpty()) {
            throw new Refusal(
                    403,
                    Cause.of("no-common-algorithm", "The HSS gives only MD5 hashes, and MD5 is switched off here.")
                            .fixAt(Cause.Place.SETTING, ScscfSettings.DIGEST_ALGORITHMS.key()));
        }
        return new DigestOffers(possible, md5OnlyAgents).to(signIn);
    }

    /** All of them, unless the phone has named one, or is known to fail on a 401 that holds any but MD5. */
    List<DigestAlgorithm> to(SignIn signIn) {
        Credentials given = signIn.credentials();
        DigestAlgorithm named = given == null || given.param("algorithm").isEmpty() ? null : given.algorithm();
        if (named != null && accepts(named)) {
            return List.of(named);
        }
        String agent = Objects.requireNonNullElse(signIn.request().header("User-Agent"), "");
        boolean needsMd5 =
                md5OnlyAgents.stream().anyMatch(start -> agent.regionMatches(true, 0, start, 0, start.length()));
        return needsMd5 && accepts(DigestAlgorithm.MD5) ? List.of(DigestAlgorithm.MD5) : algorithms;
    }
}
