package waypost.admin.service;

import waypost.admin.audit.AuditLog;

/** All that a route or a page may use. */
public record Services(Views views, Traces traces, Imports imports, AuditLog audit) {

    public Actions actionsBy(String actor) {
        return new Actions(views, audit, actor);
    }
}
