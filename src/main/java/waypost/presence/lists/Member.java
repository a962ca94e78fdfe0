package waypost.presence.lists;

import org.jspecify.annotations.Nullable;
import waypost.events.EndReason;
import waypost.presence.state.Watch;

/** Where the state of one member of a list comes from. */
@FunctionalInterface
interface Member {

    /** Null while nothing is known. */
    @Nullable
    MemberState state();

    default void end(EndReason reason) {}

    /** The list's subscription goes on at another node. */
    default void detach() {}

    /** A user of this server, under the same rules as for a direct subscription. */
    record Local(Watch watch) implements Member {
        @Override
        public MemberState state() {
            EndReason refusal = watch.refusal();
            if (refusal != null) {
                return MemberState.terminated(refusal);
            }
            return watch.isPending() ? MemberState.PENDING : MemberState.active(watch.document());
        }

        @Override
        public void end(EndReason reason) {
            watch.end(reason);
        }

        @Override
        public void detach() {
            watch.detach();
        }
    }
}
