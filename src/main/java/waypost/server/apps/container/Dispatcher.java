package waypost.server.apps.container;

import java.util.Objects;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.mobicents.servlet.sip.core.SipApplicationDispatcherImpl;
import waypost.server.apps.CallQueues;
import waypost.sip.Tokens;

/** Restcomm's dispatcher, which here defers work to the queue of the call in hand. */
final class Dispatcher extends SipApplicationDispatcherImpl {
    private final ThreadPoolExecutor deferred;

    Dispatcher(CallQueues calls) {
        deferred = new ThreadPoolExecutor(0, 1, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>()) {
            @Override
            public void execute(Runnable work) {
                calls.add(Objects.requireNonNullElseGet(calls.currentCall(), Tokens::callId), work);
            }
        };
    }

    @Override
    public ThreadPoolExecutor getAsynchronousExecutor() {
        return deferred;
    }
}
