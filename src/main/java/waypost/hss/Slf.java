package waypost.hss;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import waypost.identity.PublicId;

/** The subscription locator (TS 23.228 5.8): it passes each query to the HSS that holds the subscriber. */
public final class Slf implements Hss {
    private final List<Member> members;

    /** An HSS that can say at once whom it is known to hold. */
    public interface Member extends Hss {
        boolean holds(PublicId id);

        boolean holds(String privateId);
    }

    /** The first member answers for identities that none holds. */
    public Slf(List<? extends Member> members) {
        this.members = List.copyOf(members);
    }

    @Override
    public CompletableFuture<Location> authorize(PublicId id, @Nullable String userName) {
        return ask(id, hss -> hss.authorize(id, userName));
    }

    @Override
    public CompletableFuture<AuthVector> vector(
            PublicId id, @Nullable String userName, AuthVector.@Nullable Resync resync) {
        return ask(id, hss -> hss.vector(id, userName, resync));
    }

    @Override
    public CompletableFuture<Optional<AuthVector.Digest>> digest(PublicId id) {
        return ask(id, hss -> hss.digest(id));
    }

    @Override
    public CompletableFuture<Void> assign(String privateId, String server) {
        return holder(privateId).assign(privateId, server);
    }

    @Override
    public CompletableFuture<Void> unassign(String privateId, String server) {
        return holder(privateId).unassign(privateId, server);
    }

    @Override
    public CompletableFuture<Optional<UserProfile>> profile(PublicId id) {
        return ask(id, hss -> hss.profile(id));
    }

    @Override
    public CompletableFuture<Optional<Location>> locate(PublicId id) {
        return ask(id, hss -> hss.locate(id));
    }

    @Override
    public void listen(HssListener listener) {
        members.forEach(member -> member.listen(listener));
    }

    @Override
    public String secretsMark(String privateId) {
        return holder(privateId).secretsMark(privateId);
    }

    @Override
    public boolean stillHolds(String privateId, String secretsMark) {
        return holder(privateId).stillHolds(privateId, secretsMark);
    }

    private Hss holder(String privateId) {
        for (Member member : members) {
            if (member.holds(privateId)) {
                return member;
            }
        }
        return members.get(0);
    }

    private <T> CompletableFuture<T> ask(PublicId id, Function<Hss, CompletableFuture<T>> query) {
        for (Member member : members) {
            if (members.size() == 1 || member.holds(id)) {
                return query.apply(member);
            }
        }
        // Another node may have provisioned it a moment ago.
        CompletableFuture<Hss> found = CompletableFuture.completedFuture(members.get(0));
        for (Member member : members.subList(1, members.size())) {
            found = found.thenCombine(member.profile(id), (before, user) -> user.isPresent() ? member : before);
        }
        return found.thenCompose(query);
    }
}
