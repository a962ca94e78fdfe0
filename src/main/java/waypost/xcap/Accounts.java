package waypost.xcap;

import java.util.Optional;
import waypost.hss.AuthVector;

/** The users who may keep documents. Its methods may block. */
public interface Accounts {

    /** The name under which a user's documents are kept, given any of their identities; empty if it is nobody's. */
    Optional<String> ownerOf(String identity);

    /** The password hashes that go with an identity or a user name. */
    Optional<AuthVector.Digest> hashesOf(String identity);

    /** False on a node that has no HSS. */
    boolean hasPasswords();
}
