package waypost.mmtel.codes;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import waypost.identity.Identities;
import waypost.mmtel.simservs.Simservs;
import waypost.mmtel.simservs.SimservsStore;
import waypost.mmtel.users.ServedUser;
import waypost.net.MemoryBudget;
import waypost.net.Refusal;
import waypost.proxy.Hop;
import waypost.proxy.Node;
import waypost.sip.HeaderNames;
import waypost.sip.Methods;
import waypost.sip.SipRequest;
import waypost.sip.Tokens;

/** Carries out dialled codes. Each is stored before the call that dialled it is answered. Use it on the SIP thread. */
public final class ServiceCodes implements AutoCloseable {
    private static final int MOST_WAITING = 100;
    private static final int HEAP_PARTS = 64;
    private static final int BYTES_PER_BYTE = 8;

    private final Node node;
    private final SimservsStore store;
    private final CodeProcedures procedures;
    private final Map<String, CodeCall> calls = new HashMap<>();
    private final MemoryBudget<String> budget = new MemoryBudget<>(MemoryBudget.partOfHeap(HEAP_PARTS));
    private final ExecutorService writer = new ThreadPoolExecutor(
            0,
            1,
            1,
            TimeUnit.MINUTES,
            new ArrayBlockingQueue<>(MOST_WAITING),
            work -> new Thread(work, "service-codes"));

    public ServiceCodes(Node node, SimservsStore store, Identities identities) {
        this.node = node;
        this.store = store;
        this.procedures = new CodeProcedures(identities);
    }

    public void onInvite(Hop hop, ServedUser user, ServiceCode code) {
        if (!budget.hasRoomFor(user.owner())) {
            throw overloaded();
        }
        boolean asks = code.procedure() == ServiceCode.Procedure.INTERROGATE;
        hop.await(asks ? CompletableFuture.completedFuture(store.of(user.owner())) : change(user, code), services -> {
            String outcome = CodeProcedures.describe(code, services);
            hop.note(user.id() + " dialled the code for service " + code.service() + ". " + outcome);
            if (!hop.isOver()) {
                String tag = Tokens.tag();
                long bytes = (long) BYTES_PER_BYTE * hop.request().size();
                CodeCall call = new CodeCall(node, hop, tag, outcome, asks, () -> {
                    calls.remove(tag);
                    budget.release(user.owner(), bytes);
                });
                budget.charge(user.owner(), bytes);
                calls.put(tag, call);
                call.answer();
            }
        });
    }

    /** Takes a request in the dialog of a code's call. */
    public void onRequestInDialog(Hop hop) {
        SipRequest request = hop.request();
        CodeCall call = calls.get(request.toTag());
        if (call != null && call.holds(request)) {
            call.onRequest(hop);
        } else if (!request.is(Methods.ACK)) {
            throw new Refusal(
                    481, "unknown-dialog", "The call services know no dialog for this " + request.method() + ".");
        }
    }

    private CompletableFuture<Simservs> change(ServedUser user, ServiceCode code) {
        try {
            return CompletableFuture.supplyAsync(() -> changeNow(user, code), writer);
        } catch (RejectedExecutionException e) {
            throw overloaded();
        }
    }

    private Simservs changeNow(ServedUser user, ServiceCode code) {
        try {
            return store.edit(user.owner(), (editor, before) -> procedures.apply(code, editor));
        } catch (IllegalArgumentException e) {
            throw new Refusal(
                    484,
                    "bad-service-code",
                    "The code that " + user.id() + " dialled changes nothing: " + e.getMessage() + ".");
        }
    }

    private static Refusal overloaded() {
        return new Refusal(503, "too-many-service-codes", "Too many service codes are under way.")
                .with(HeaderNames.RETRY_AFTER, "5");
    }

    @Override
    public void close() {
        writer.shutdown();
    }
}
