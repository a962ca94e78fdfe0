package waypost.server.apps.container;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import gov.nist.javax.sip.message.SIPResponse;
import gov.nist.javax.sip.stack.SIPServerTransaction;
import java.io.IOException;
import java.time.Duration;
import javax.servlet.ServletException;
import javax.sip.SipException;
import javax.sip.header.ViaHeader;
import javax.sip.message.Request;
import javax.sip.message.Response;
import org.mobicents.servlet.sip.core.dispatchers.MessageDispatcher;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends upstream each 2xx to a proxied INVITE that follows its first final response (RFC 3261 16.7 step 5), which
 * Restcomm drops. The servlet sees another fork's. A repeated one goes as the servlet left the first.
 */
final class LateAnswers {
    private static final Logger LOG = LoggerFactory.getLogger(LateAnswers.class);
    private static final Duration RETRANSMISSION_TIME = Duration.ofSeconds(32);
    private static final int MOST_REMEMBERED = 20_000;

    private record Fork(String branch, String toTag) {}

    private final NodeConnector connector;
    private final Sessions sessions;
    private final Supervision supervision;
    private final Cache<Fork, SIPResponse> answers = Caffeine.newBuilder()
            .executor(Runnable::run)
            .expireAfterWrite(RETRANSMISSION_TIME)
            .maximumSize(MOST_REMEMBERED)
            .build();

    LateAnswers(NodeConnector connector, Sessions sessions) {
        this.connector = connector;
        this.sessions = sessions;
        supervision = new Supervision(sessions.getSipFactoryImpl());
    }

    /** Runs {@code dispatch} for every response but a late 2xx. */
    void filter(Response arrived, Runnable dispatch) {
        SIPResponse response = (SIPResponse) arrived;
        if (response.getStatusCode() / 100 != 2
                || !Request.INVITE.equals(response.getCSeq().getMethod())
                || response.getViaHeaders().size() < 2) {
            dispatch.run();
            return;
        }
        Fork fork = new Fork(response.getTopmostVia().getBranch(), String.valueOf(response.getToTag()));
        SIPResponse first = answers.getIfPresent(fork);
        try {
            if (first != null) {
                connector.getSipProvider().sendResponse(first);
                return;
            }
            if (isAwaited(response)) {
                dispatch.run();
            } else {
                showOtherFork(response, fork);
                connector.getSipProvider().sendResponse(upstream(response));
            }
            answers.put(fork, upstream(response));
        } catch (SipException | ServletException | IOException e) {
            LOG.warn("A 2xx could not be proxied", e);
        }
    }

    private boolean isAwaited(SIPResponse response) {
        return connector.stack().findTransaction(upstream(response), true) instanceof SIPServerTransaction server
                && !Failures.isAnswered(server);
    }

    /** The branch of a Proxy's request starts with its application session's id. */
    private void showOtherFork(SIPResponse response, Fork fork) throws ServletException, IOException {
        String id = fork.branch().replaceFirst(MessageDispatcher.BRANCH_MAGIC_COOKIE + "([^_]*).*", "$1");
        supervision.show(response, null, sessions.ofProxy(id, response));
    }

    private static SIPResponse upstream(SIPResponse response) {
        SIPResponse copy = (SIPResponse) response.clone();
        copy.removeFirst(ViaHeader.NAME);
        return copy;
    }
}
