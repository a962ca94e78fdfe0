package waypost.server.apps.container;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.mobicents.servlet.sip.core.descriptor.MobicentsSipServletMapping;
import waypost.server.apps.DeploymentException;

/** What a WAR declares of its SIP side. Its {@code sip.xml} outranks its annotations (JSR 289 18.1). */
final class Descriptor {
    private static final String LEGAL_NAME = "[A-Za-z0-9]([A-Za-z0-9._-]{0,198}[A-Za-z0-9])?";

    /** @param order its {@code load-on-startup}; a negative one comes last */
    record Servlet(String name, String className, Map<String, String> parameters, int order) {}

    final Map<String, Servlet> servlets = new LinkedHashMap<>();
    final Set<String> listeners = new LinkedHashSet<>();
    final Map<String, String> contextParameters = new LinkedHashMap<>();
    final List<MobicentsSipServletMapping> mappings = new ArrayList<>();
    String name = "";
    String mainServlet = "";
    int sessionMinutes = 3;
    int proxySeconds = 180;

    /** The class and the name of the {@code @SipApplicationKey} method. */
    Map.@Nullable Entry<String, String> keyMethod;

    private Descriptor() {}

    /** @param api the parent for a loader that looks at the WAR's classes */
    static Descriptor read(Path folder, ClassLoader api) {
        Descriptor descriptor = new Descriptor();
        Annotations annotations = Annotations.scan(folder, api);
        annotations.describeApplication(descriptor);
        SipXml.read(folder, descriptor);
        annotations.addComponents(descriptor);
        if (descriptor.name.isEmpty()) {
            // JSR 116 had no app-name.
            descriptor.name = folder.getFileName().toString();
        }
        if (descriptor.servlets.size() == 1 && descriptor.mappings.isEmpty() && descriptor.mainServlet.isEmpty()) {
            descriptor.mainServlet = descriptor.servlets.keySet().iterator().next();
        }
        descriptor.check();
        return descriptor;
    }

    private void check() {
        if (servlets.isEmpty()) {
            throw new DeploymentException("It has no SIP servlet, in WEB-INF/sip.xml or by @SipServlet.");
        }
        if (!name.matches(LEGAL_NAME)) {
            throw new DeploymentException("Its app-name, \"" + name + "\", cannot stand in a SIP URI. Use up to 200"
                    + " letters and digits, with dots, hyphens or underscores between them.");
        }
        if (mainServlet.isEmpty() == mappings.isEmpty()) {
            throw new DeploymentException("It needs either a main-servlet or servlet-mappings, and not both.");
        }
        requireDeclared(defaultServlet());
        mappings.forEach(mapping -> requireDeclared(mapping.getServletName()));
    }

    private void requireDeclared(String servlet) {
        if (!servlets.containsKey(servlet)) {
            throw new DeploymentException(
                    "It selects the servlet " + servlet + ", but declares only " + servlets.keySet() + ".");
        }
    }

    /** The handler of a session that no initial request chose one for. */
    String defaultServlet() {
        return mappings.isEmpty() ? mainServlet : mappings.get(0).getServletName();
    }
}
