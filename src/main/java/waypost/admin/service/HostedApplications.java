package waypost.admin.service;

import java.util.List;
import org.jspecify.annotations.Nullable;
import waypost.apps.Applications;
import waypost.apps.Deployment;

/** The WARs of {@code apps.folder}, as the console and the API show them. */
public record HostedApplications(Applications applications) {

    /**
     * One WAR.
     *
     * @param state {@code running} or {@code failed}
     * @param uri for a filter criterion's ServerName
     * @param webPath where its pages are on this port, if it has any
     */
    public record View(
            String file,
            @Nullable String name,
            String state,
            @Nullable String problem,
            @Nullable String uri,
            List<String> servlets,
            int sessions,
            @Nullable String webPath) {}

    public List<View> list() {
        return applications.all().stream().map(this::view).toList();
    }

    private View view(Deployment war) {
        boolean runs = war.address() != null;
        return new View(
                war.file(),
                war.name().isEmpty() ? null : war.name(),
                runs ? "running" : "failed",
                runs ? null : war.problem(),
                runs ? applications.uriOf(war.name()).toString() : null,
                war.servlets(),
                war.sessions().getAsInt(),
                war.webPort() == 0 ? null : Applications.webPath(war.name()) + "/");
    }
}
