package waypost.server.apps.container;

import gov.nist.javax.sip.DialogTimeoutEvent;
import gov.nist.javax.sip.SipListenerExt;
import gov.nist.javax.sip.message.SIPMessage;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.stack.SIPServerTransaction;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import javax.sip.Dialog;
import javax.sip.DialogTerminatedEvent;
import javax.sip.IOExceptionEvent;
import javax.sip.RequestEvent;
import javax.sip.ResponseEvent;
import javax.sip.SipProvider;
import javax.sip.TimeoutEvent;
import javax.sip.Transaction;
import javax.sip.TransactionAlreadyExistsException;
import javax.sip.TransactionTerminatedEvent;
import javax.sip.TransactionUnavailableException;
import javax.sip.message.Message;
import javax.sip.message.Request;
import javax.sip.message.Response;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import waypost.apps.AppSettings;
import waypost.net.Cause;
import waypost.server.apps.CallQueues;

/** Takes each event off the stack's thread to its call's queue, and there to Restcomm or to what stands in for it. */
final class StackEvents implements SipListenerExt {
    private static final Logger LOG = LoggerFactory.getLogger(StackEvents.class);

    private final Dispatcher dispatcher;
    private final CallQueues calls;
    private final Sessions sessions;
    private final Failures failures;
    private final InDialogProxy inDialog;
    private final LateAnswers lateAnswers;
    private final int mostSessions;
    private volatile boolean isServing;

    StackEvents(
            Dispatcher dispatcher, NodeConnector connector, CallQueues calls, Sessions sessions, Failures failures) {
        this.dispatcher = dispatcher;
        this.calls = calls;
        this.sessions = sessions;
        this.failures = failures;
        inDialog = new InDialogProxy(connector, sessions);
        lateAnswers = new LateAnswers(connector, sessions);
        mostSessions = failures.node().settings().get(AppSettings.MAX_SESSIONS);
        dispatcher.getAsynchronousScheduledExecutor().setRemoveOnCancelPolicy(true);
    }

    /** Says whether the servlets can take new requests. */
    void serve(boolean serving) {
        isServing = serving;
    }

    @Override
    public void processRequest(RequestEvent arrived) {
        SIPRequest request = (SIPRequest) arrived.getRequest();
        String callId = callIdOf(request);
        if (Request.ACK.equals(request.getMethod())) {
            offer(callId, () -> dispatchInDialog(arrived));
            return;
        }
        // Made now, so that it absorbs retransmissions while the request waits.
        SIPServerTransaction transaction = transactionOf(arrived);
        if (transaction == null) {
            return;
        }
        RequestEvent event = new RequestEvent(arrived.getSource(), transaction, arrived.getDialog(), request);
        boolean isInitial = request.getToTag() == null && !Request.CANCEL.equals(request.getMethod());
        Cause busy = whyBusy(callId, isInitial);
        if (busy != null) {
            failures.refuse(transaction, Response.SERVICE_UNAVAILABLE, busy);
        } else if (isInitial) {
            dispatchInTime(callId, event, transaction);
        } else {
            calls.add(callId, () -> dispatchInDialog(event));
        }
    }

    private static @Nullable SIPServerTransaction transactionOf(RequestEvent event) {
        try {
            return (SIPServerTransaction)
                    (event.getServerTransaction() != null
                            ? event.getServerTransaction()
                            : ((SipProvider) event.getSource()).getNewServerTransaction(event.getRequest()));
        } catch (TransactionAlreadyExistsException | TransactionUnavailableException e) {
            LOG.debug("A request got no transaction", e);
            return null;
        }
    }

    private @Nullable Cause whyBusy(String callId, boolean isInitial) {
        String name = failures.application();
        if (isInitial && !isServing) {
            return Cause.of("application-not-ready", name + " is starting or stopping.");
        }
        if (isInitial && sessions.getActiveSipSessions() >= mostSessions) {
            return Cause.of("too-many-sessions", name + " already holds " + mostSessions + " sessions.")
                    .fixAt(Cause.Place.SETTING, AppSettings.MAX_SESSIONS.key());
        }
        return calls.hasRoomFor(callId)
                ? null
                : Cause.of("application-overloaded", "Too many messages are waiting for the servlets of " + name + ".")
                        .fixAt(Cause.Place.SETTING, AppSettings.THREADS.key());
    }

    /** The stack sends 100 by itself, after which the S-CSCF would wait minutes for a servlet that blocks. */
    private void dispatchInTime(String callId, RequestEvent event, SIPServerTransaction transaction) {
        AtomicReference<@Nullable Thread> holder = new AtomicReference<>();
        AtomicBoolean isLate = new AtomicBoolean();
        ScheduledFuture<?> deadline = dispatcher
                .getAsynchronousScheduledExecutor()
                .schedule(
                        () -> {
                            isLate.set(true);
                            failures.onTimeout(transaction, holder.get());
                        },
                        failures.node().patience().toMillis(),
                        TimeUnit.MILLISECONDS);
        calls.add(callId, () -> {
            holder.set(Thread.currentThread());
            if (!isLate.get()) {
                dispatcher.processRequest(event);
                deadline.cancel(false);
            }
        });
    }

    /** Restcomm would relay a request of no known dialog to wherever it is addressed. */
    private void dispatchInDialog(RequestEvent event) {
        SIPRequest request = (SIPRequest) event.getRequest();
        SIPServerTransaction transaction = (SIPServerTransaction) event.getServerTransaction();
        boolean isAck = Request.ACK.equals(request.getMethod());
        if (inDialog.isFor(request)) {
            inDialog.onRequest(request, isAck ? null : transaction);
        } else if (Request.CANCEL.equals(request.getMethod())) {
            cancel(event, transaction);
        } else if (sessions.ofUserAgent(request) != null) {
            dispatcher.processRequest(event);
        } else if (!isAck) {
            failures.refuse(
                    transaction,
                    Response.CALL_OR_TRANSACTION_DOES_NOT_EXIST,
                    Cause.of(
                            "unknown-dialog",
                            failures.application() + " has no session for this " + request.getMethod()
                                    + ": it expired, was invalidated, or is from before a restart."));
        }
    }

    private void cancel(RequestEvent event, SIPServerTransaction transaction) {
        SIPServerTransaction invite = transaction.getCanceledInviteTransaction();
        if (invite == null || Failures.isAnswered(invite)) {
            Failures.answer(transaction, invite == null ? Response.CALL_OR_TRANSACTION_DOES_NOT_EXIST : Response.OK);
        } else {
            dispatcher.processRequest(event);
        }
    }

    @Override
    public void processResponse(ResponseEvent event) {
        Response response = event.getResponse();
        Runnable dispatch = () -> lateAnswers.filter(response, () -> {
            if (!inDialog.onResponse(event)) {
                dispatcher.processResponse(event);
            }
        });
        if (event.getClientTransaction() != null && response.getStatusCode() >= Response.OK) {
            // It comes only once, since its transaction absorbs the repeats.
            calls.add(callIdOf(response), dispatch);
        } else {
            offer(callIdOf(response), dispatch);
        }
    }

    @Override
    public void processTimeout(TimeoutEvent event) {
        Transaction transaction =
                event.isServerTransaction() ? event.getServerTransaction() : event.getClientTransaction();
        calls.add(callIdOf(transaction.getRequest()), () -> {
            if (!inDialog.onEnd(transaction)) {
                dispatcher.processTimeout(event);
            }
        });
    }

    @Override
    public void processTransactionTerminated(TransactionTerminatedEvent event) {
        Transaction transaction =
                event.isServerTransaction() ? event.getServerTransaction() : event.getClientTransaction();
        calls.add(callIdOf(transaction.getRequest()), () -> {
            if (!inDialog.onEnd(transaction)) {
                Sessions.releaseIfStandalone(transaction);
                dispatcher.processTransactionTerminated(event);
            }
        });
    }

    @Override
    public void processDialogTerminated(DialogTerminatedEvent event) {
        calls.add(callIdOf(event.getDialog()), () -> dispatcher.processDialogTerminated(event));
    }

    @Override
    public void processDialogTimeout(DialogTimeoutEvent event) {
        calls.add(callIdOf(event.getDialog()), () -> dispatcher.processDialogTimeout(event));
    }

    @Override
    public void processIOException(IOExceptionEvent event) {
        dispatcher.processIOException(event);
    }

    /** What finds no room is lost, as a datagram may be. */
    private void offer(String callId, Runnable work) {
        if (calls.hasRoomFor(callId)) {
            calls.add(callId, work);
        }
    }

    private static String callIdOf(@Nullable Message message) {
        return message == null ? "" : ((SIPMessage) message).getCallId().getCallId();
    }

    private static String callIdOf(Dialog dialog) {
        return dialog.getCallId() == null ? "" : dialog.getCallId().getCallId();
    }
}
