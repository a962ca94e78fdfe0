package waypost.scscf.registrar;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import waypost.auth.Credentials;
import waypost.auth.DigestAlgorithm;

/** Which password digests a phone is offered. */
record DigestOffers(List<DigestAlgorithm> algorithms, List<String> md5OnlyAgents) {
    boolean accepts(@Nullable DigestAlgorithm algorithm) {
        return algorithm != null && algorithms.contains(algorithm);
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
