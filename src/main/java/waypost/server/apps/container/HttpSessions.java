package waypost.server.apps.container;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.text.ParseException;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.servlet.ServletException;
import javax.servlet.http.HttpSession;
import javax.servlet.sip.SipApplicationSession;
import org.apache.catalina.Container;
import org.apache.catalina.Context;
import org.apache.catalina.Valve;
import org.apache.catalina.connector.Connector;
import org.apache.catalina.connector.Request;
import org.apache.catalina.connector.Response;
import org.apache.catalina.session.StandardManager;
import org.apache.catalina.session.StandardSession;
import org.apache.catalina.valves.ValveBase;
import org.jspecify.annotations.Nullable;
import org.mobicents.servlet.sip.core.session.ConvergedSession;
import org.mobicents.servlet.sip.core.session.MobicentsSipApplicationSession;
import org.mobicents.servlet.sip.core.session.SessionManagerUtil;
import waypost.net.Addresses;

/** HTTP sessions that belong to application sessions (JSR 289 13.5). */
final class HttpSessions extends StandardManager {
    private static final int MOST_SESSIONS = 20_000;
    private static final Pattern ENCODED_SESSION = Pattern.compile(
            "(?:^|&)" + Pattern.quote(MobicentsSipApplicationSession.SIP_APPLICATION_KEY_PARAM_NAME) + "=([^&]+)");

    private @Nullable Application application;

    HttpSessions() {
        setPathname(null);
        setMaxActiveSessions(MOST_SESSIONS);
    }

    /** Returns the valve that tells the SIP side which HTTP session a thread serves. */
    Valve convergeWith(Application sip) {
        application = sip;
        return new ValveBase(true) {
            @Override
            public void invoke(Request request, Response response) throws IOException, ServletException {
                joinEncodedSession(request, sip);
                sip.getSipFactoryFacade().storeHttpSession(request.getSession(false));
                try {
                    getNext().invoke(request, response);
                } finally {
                    sip.getSipFactoryFacade().removeHttpSession();
                }
            }
        };
    }

    /** For a URL from {@code SipApplicationSession.encodeURL}. */
    private static void joinEncodedSession(Request request, Application sip) {
        Matcher encoded = ENCODED_SESSION.matcher(Objects.requireNonNullElse(request.getQueryString(), ""));
        if (!encoded.find()) {
            return;
        }
        try {
            String id = URLDecoder.decode(encoded.group(1), StandardCharsets.UTF_8);
            MobicentsSipApplicationSession named = sip.getSipManager()
                    .getSipApplicationSession(SessionManagerUtil.parseSipApplicationSessionKey(id), false);
            if (named != null) {
                ((Converged) request.getSession()).join(named);
            }
        } catch (ParseException | IllegalArgumentException e) {
            request.getContext().getLogger().debug("The URL names no application session: " + e);
        }
    }

    @Override
    protected StandardSession getNewSession() {
        return new Converged(this, Objects.requireNonNull(application));
    }

    private static final class Converged extends StandardSession implements ConvergedSession {
        private static final long serialVersionUID = 1L;

        private final transient Application sip;
        private transient volatile @Nullable MobicentsSipApplicationSession parent;

        Converged(HttpSessions manager, Application sip) {
            super(manager);
            this.sip = sip;
        }

        synchronized void join(MobicentsSipApplicationSession session) {
            leave();
            session.addHttpSession(this);
            parent = session;
        }

        private void leave() {
            MobicentsSipApplicationSession left = parent;
            if (left != null) {
                left.removeHttpSession(this);
            }
        }

        @Override
        public HttpSession getSession() {
            return this;
        }

        @Override
        public SipApplicationSession getApplicationSession() {
            return Objects.requireNonNull(getApplicationSession(true));
        }

        @Override
        public synchronized @Nullable MobicentsSipApplicationSession getApplicationSession(boolean create) {
            MobicentsSipApplicationSession found = parent;
            if (found == null || !found.isValidInternal()) {
                // The SipFactory may have added this session to one that it made.
                found = sip.getSipManager().findSipApplicationSession(this);
            }
            if (found == null && create) {
                found = sip.getSipManager()
                        .getSipApplicationSession(
                                SessionManagerUtil.getSipApplicationSessionKey(sip.getApplicationName(), null, null),
                                true);
                found.addHttpSession(this);
            }
            parent = found;
            return found == null ? null : found.getFacade();
        }

        @Override
        public void access() {
            super.access();
            MobicentsSipApplicationSession accessed = parent;
            if (accessed != null && accessed.isValidInternal()) {
                accessed.access();
            }
        }

        @Override
        public void expire(boolean notify) {
            super.expire(notify);
            leave();
        }

        @Override
        public boolean isValidIntern() {
            return isValidInternal();
        }

        @Override
        public String encodeURL(String url) {
            return url.replaceFirst("(?=[?#])|$", ";jsessionid=" + getId());
        }

        @Override
        public String encodeURL(String relativePath, String scheme) {
            Context web = getManager().getContext();
            Connector port = Container.getService(web).findConnectors()[0];
            InetSocketAddress address =
                    new InetSocketAddress((InetAddress) port.getProperty("address"), port.getLocalPort());
            return scheme + "://" + Addresses.hostPort(address) + web.getPath() + encodeURL(relativePath);
        }
    }
}
