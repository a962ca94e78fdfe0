package waypost.admin.service;

import java.util.Optional;
import waypost.admin.audit.AuditLog;
import waypost.apps.Applications;

/** All that a route or a page may use. */
public record Services(
        Views views,
        Overview overview,
        Traces traces,
        Profiles profiles,
        Imports imports,
        Downloads downloads,
        AuditLog audit,
        HostedApplications applications,
        Texts texts,
        CallServiceAdmin callServices) {

    /** For a node that hosts no application, and has no SMS gateway and no call services. */
    public Services(
            Views views,
            Overview overview,
            Traces traces,
            Profiles profiles,
            Imports imports,
            Downloads downloads,
            AuditLog audit) {
        this(
                views,
                overview,
                traces,
                profiles,
                imports,
                downloads,
                audit,
                new HostedApplications(new Applications("")),
                new Texts(Optional.empty(), audit),
                CallServiceAdmin.ABSENT);
    }

    public Actions actionsBy(String actor) {
        return new Actions(views, audit, actor);
    }
}
