package waypost.server.apps.container;

import java.util.Collections;
import java.util.Enumeration;
import java.util.Objects;
import javax.servlet.GenericServlet;
import javax.servlet.Servlet;
import javax.servlet.ServletConfig;
import javax.servlet.ServletContext;
import javax.servlet.ServletRequest;
import javax.servlet.ServletResponse;
import javax.servlet.sip.SipServlet;
import javax.servlet.sip.SipServletMessage;
import org.jspecify.annotations.Nullable;
import org.mobicents.servlet.sip.core.MobicentsSipServlet;

/** One SIP servlet with its configuration. What it throws goes to {@link Failures}, and never to Restcomm. */
final class GuardedServlet implements MobicentsSipServlet, ServletConfig {
    private final Descriptor.Servlet declared;
    private final SipServlet servlet;
    private final ServletContext context;
    private final Servlet guard;

    GuardedServlet(Descriptor.Servlet declared, SipServlet servlet, ServletContext context, Failures failures) {
        this.declared = declared;
        this.servlet = servlet;
        this.context = context;
        guard = new GenericServlet() {
            @Override
            public void service(@Nullable ServletRequest request, @Nullable ServletResponse response) {
                try {
                    servlet.service(request, response);
                } catch (Throwable e) {
                    Object message = request != null ? request : response;
                    failures.onThrow(declared.name(), (SipServletMessage) Objects.requireNonNull(message), e);
                }
            }
        };
    }

    SipServlet servlet() {
        return servlet;
    }

    @Override
    public Servlet allocate() {
        return guard;
    }

    @Override
    public void deallocate(Servlet used) {}

    @Override
    public String getName() {
        return declared.name();
    }

    @Override
    public int getLoadOnStartup() {
        return declared.order() < 0 ? Integer.MAX_VALUE : declared.order();
    }

    @Override
    public boolean isUnavailable() {
        return false;
    }

    @Override
    public String getServletName() {
        return declared.name();
    }

    @Override
    public ServletContext getServletContext() {
        return context;
    }

    @Override
    public @Nullable String getInitParameter(String name) {
        return declared.parameters().get(name);
    }

    @Override
    public Enumeration<String> getInitParameterNames() {
        return Collections.enumeration(declared.parameters().keySet());
    }
}
