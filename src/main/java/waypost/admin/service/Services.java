package waypost.admin.service;

import waypost.admin.audit.AuditLog;

/** All that a route or a page may use. */
public record Services(
        Views views,
        Overview overview,
        Traces traces,
        Profiles profiles,
        Imports imports,
        Downloads downloads,
        AuditLog audit) {

    public Actions actionsBy(String actor) {
        return new Actions(views, audit, actor);
    }
}
