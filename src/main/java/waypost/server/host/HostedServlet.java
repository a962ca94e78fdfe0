package waypost.server.host;

import java.util.Collections;
import java.util.Enumeration;
import javax.servlet.Servlet;
import javax.servlet.ServletConfig;
import javax.servlet.ServletContext;
import javax.servlet.ServletException;
import org.jspecify.annotations.Nullable;
import org.mobicents.servlet.sip.core.MobicentsSipServlet;

/** One servlet of {@code sip.xml}. */
final class HostedServlet implements MobicentsSipServlet, ServletConfig {
    private final String name;
    private final Servlet servlet;
    private final ServletContext context;

    HostedServlet(String name, String className, ServletContext context) {
        this.name = name;
        this.context = context;
        try {
            servlet = Class.forName(className, true, context.getClassLoader())
                    .asSubclass(Servlet.class)
                    .getConstructor()
                    .newInstance();
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("The servlet " + name + " of sip.xml cannot be loaded", e);
        }
    }

    void init() {
        try {
            servlet.init(this);
        } catch (ServletException e) {
            throw new IllegalStateException("The servlet " + name + " did not start", e);
        }
    }

    @Override
    public String getName() {
        return name;
    }

    @Override
    public int getLoadOnStartup() {
        return 1;
    }

    @Override
    public Servlet allocate() {
        return servlet;
    }

    @Override
    public void deallocate(Servlet used) {}

    @Override
    public boolean isUnavailable() {
        return false;
    }

    @Override
    public String getServletName() {
        return name;
    }

    @Override
    public ServletContext getServletContext() {
        return context;
    }

    @Override
    public @Nullable String getInitParameter(String parameter) {
        return null;
    }

    @Override
    public Enumeration<String> getInitParameterNames() {
        return Collections.emptyEnumeration();
    }
}
