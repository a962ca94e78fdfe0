package waypost.pcscf;

import java.util.List;
import waypost.auth.DigestAlgorithm;
import waypost.hss.Hss;

/**
 * What lets a P-CSCF challenge a user of its own network.
 *
 * @param algorithms those to offer, best first
 */
public record Passwords(Hss hss, List<DigestAlgorithm> algorithms) {}
