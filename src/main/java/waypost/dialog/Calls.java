package waypost.dialog;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import waypost.net.Scheduler;

/** The calls through a node, each once however many of its roles track it. Any thread may ask. */
public final class Calls {
    private final Scheduler scheduler;
    private final List<Dialogs> roles;

    public Calls(Scheduler scheduler, List<Dialogs> roles) {
        this.scheduler = scheduler;
        this.roles = List.copyOf(roles);
    }

    /** Every call, newest first. */
    public CompletableFuture<List<Call>> list() {
        return scheduler.call(() -> {
            Map<String, Call> calls = new HashMap<>();
            roles.stream().flatMap(Dialogs::legs).forEach(leg -> {
                Call call = Call.of(leg);
                if (call != null) {
                    calls.merge(call.callId(), call, (known, next) -> leg.served() == Party.CALLER ? next : known);
                }
            });
            return calls.values().stream()
                    .sorted(Comparator.comparing(Call::startedAt).reversed().thenComparing(Call::callId))
                    .toList();
        });
    }

    /** Ends a call with a BYE each way, or cancels it while it rings. False if there is no such call. */
    public CompletableFuture<Boolean> release(String callId) {
        return scheduler.call(() ->
                roles.stream().anyMatch(role -> role.releaseCall(callId, "An administrator released the call") > 0));
    }
}
