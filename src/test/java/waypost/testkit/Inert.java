package waypost.testkit;

import java.time.Duration;
import java.util.function.Consumer;
import waypost.net.Cause;
import waypost.net.Flow;
import waypost.net.Scheduler;
import waypost.proxy.Destination;
import waypost.proxy.Wire;
import waypost.sip.SipMessage;
import waypost.sip.SipRequest;
import waypost.trace.Lane;
import waypost.trace.Trace;

/** The surroundings of a node in a unit test, all doing nothing until a subclass says otherwise. */
public class Inert implements Wire, Scheduler, Trace {
    @Override
    public Transaction send(SipRequest request, Destination destination, Listener listener) {
        throw new AssertionError("Nothing should leave the node, but this did: " + request.startLine());
    }

    @Override
    public boolean isOpen(Flow flow) {
        return true;
    }

    @Override
    public void onClose(Consumer<Flow> listener) {}

    @Override
    public void listen(int port, String settingKey) {}

    @Override
    public Timeout after(Duration delay, Runnable task) {
        return () -> {};
    }

    @Override
    public void execute(Runnable task) {
        task.run();
    }

    @Override
    public void message(String callId, Lane from, Lane to, SipMessage<?> message) {}

    @Override
    public void decision(String callId, Lane lane, String sentence) {}

    @Override
    public void failure(String callId, Lane lane, int status, Cause cause) {}

    @Override
    public void link(String callId, String otherCallId) {}
}
