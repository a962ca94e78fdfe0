package waypost.presence.users;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import waypost.events.Futures;
import waypost.hss.AuthVector;
import waypost.hss.Hss;
import waypost.identity.PublicId;
import waypost.xcap.Accounts;

/** Gives XCAP its users and their passwords. It blocks, so it is for HTTP threads. */
public final class HssAccounts implements Accounts {
    private final Directory directory;
    private final @Nullable Hss hss;

    public HssAccounts(Directory directory, @Nullable Hss hss) {
        this.directory = directory;
        this.hss = hss;
    }

    @Override
    public Optional<String> ownerOf(String identity) {
        return parse(identity).flatMap(id -> Futures.join(directory.find(id))).map(User::key);
    }

    @Override
    public Optional<AuthVector.Digest> hashesOf(String identity) {
        Hss source = hss;
        return source == null ? Optional.empty() : parse(identity).flatMap(id -> Futures.join(source.digest(id)));
    }

    @Override
    public boolean hasPasswords() {
        return hss != null;
    }

    private Optional<PublicId> parse(String typed) {
        try {
            return Optional.of(directory.identities().parse(typed));
        } catch (IllegalArgumentException e) {
            return Optional.empty();
        }
    }
}
