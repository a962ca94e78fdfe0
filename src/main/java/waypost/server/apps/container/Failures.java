package waypost.server.apps.container;

import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.message.SIPResponse;
import gov.nist.javax.sip.stack.SIPServerTransaction;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Arrays;
import javax.servlet.sip.SipServletMessage;
import javax.servlet.sip.SipSession;
import javax.sip.message.Request;
import javax.sip.message.Response;
import org.jspecify.annotations.Nullable;
import org.mobicents.servlet.sip.core.RoutingState;
import org.mobicents.servlet.sip.core.session.MobicentsSipSession;
import org.mobicents.servlet.sip.message.SipServletRequestImpl;
import org.mobicents.servlet.sip.message.TransactionApplicationData;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import waypost.net.Cause;
import waypost.server.apps.NodeLink;
import waypost.sip.Tokens;

/** Answers for an application that cannot, and tells the trace why. A 5xx makes the S-CSCF apply default handling. */
record Failures(String application, NodeLink node, InetSocketAddress address) {
    private static final Logger LOG = LoggerFactory.getLogger(Failures.class);
    private static final int LONGEST_QUOTE = 300;

    static boolean isAnswered(SIPServerTransaction transaction) {
        return transaction.getLastResponseStatusCode() >= Response.OK;
    }

    /** Answers past the servlet API, which needs a session. */
    static void answer(SIPServerTransaction transaction, int status) {
        SIPResponse response = ((SIPRequest) transaction.getRequest()).createResponse(status);
        if (response.getToTag() == null) {
            response.setToTag(Tokens.tag());
        }
        try {
            transaction.sendMessage(response);
        } catch (IOException e) {
            LOG.warn("A {} could not be sent to the node", status, e);
        }
    }

    void refuse(SIPServerTransaction transaction, int status, Cause cause) {
        String callId = ((SIPRequest) transaction.getRequest()).getCallId().getCallId();
        node.traceFailure(address, callId, status, cause);
        answer(transaction, status);
    }

    /** A response goes on as if the servlet had returned. So does a proxied BYE, or the call could never end. */
    void onThrow(String servlet, SipServletMessage message, Throwable thrown) {
        LOG.warn("The servlet {} of {} threw, in the call {}", servlet, application, message.getCallId(), thrown);
        String quote = thrown.toString();
        String sentence = "The servlet " + servlet + " of " + application + " threw "
                + quote.substring(0, Math.min(quote.length(), LONGEST_QUOTE)) + placeIn(thrown.getStackTrace()) + ".";
        if (message instanceof SipServletRequestImpl request
                && request.getTransaction() instanceof SIPServerTransaction transaction
                && awaitsAnswer(request, transaction)) {
            endSessionOf(request);
            refuse(transaction, Response.SERVER_INTERNAL_ERROR, Cause.of("servlet-threw", sentence));
        } else {
            node.traceNote(address, message.getCallId(), sentence);
        }
    }

    private static boolean awaitsAnswer(SipServletRequestImpl request, SIPServerTransaction transaction) {
        MobicentsSipSession session = request.getSipSession();
        boolean goesOn = request.getRoutingState() == RoutingState.PROXIED
                || (Request.BYE.equals(request.getMethod()) && session != null && session.getProxy() != null);
        return !goesOn && !isAnswered(transaction) && !Request.ACK.equals(request.getMethod());
    }

    /**
     * Takes back an initial request that a servlet has neither answered nor sent on in time.
     *
     * @param holder the thread that has it, or null if none was free
     */
    void onTimeout(SIPServerTransaction transaction, @Nullable Thread holder) {
        if (transaction.getLastResponseStatusCode() > Response.TRYING) {
            return;
        }
        if (transaction.getApplicationData() instanceof TransactionApplicationData data
                && data.getSipServletMessage() instanceof SipServletRequestImpl request) {
            if (request.getRoutingState() != RoutingState.INITIAL) {
                return;
            }
            // Whatever the servlet does with it later throws.
            request.setRoutingState(RoutingState.CANCELLED);
            endSessionOf(request);
        }
        long millis = node.patience().toMillis();
        String sentence = holder == null
                ? "All the threads of " + application + " were busy for " + millis + " ms."
                : "A servlet of " + application + " was still busy after " + millis + " ms"
                        + placeIn(holder.getStackTrace()) + ".";
        LOG.warn("{}", sentence);
        refuse(transaction, Response.SERVER_TIMEOUT, Cause.of("servlet-blocked", sentence));
    }

    private static void endSessionOf(SipServletRequestImpl request) {
        MobicentsSipSession session = request.getSipSession();
        if (request.isInitial() && session != null) {
            session.setState(SipSession.State.TERMINATED);
        }
    }

    /** The innermost line that is the application's own. */
    private static String placeIn(StackTraceElement[] stack) {
        return Arrays.stream(stack)
                .filter(frame -> !frame.getClassName()
                        .matches("(javax?|jdk|sun|com\\.sun|gov\\.nist|org\\.mobicents|waypost)\\..*"))
                .findFirst()
                .map(frame -> ", in " + frame.getMethodName() + " (" + frame.getFileName() + ":" + frame.getLineNumber()
                        + ")")
                .orElse("");
    }
}
