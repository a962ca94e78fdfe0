package waypost.app;

import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javax.servlet.ServletContext;
import waypost.admin.AdminSettings;
import waypost.admin.access.AdminToken;
import waypost.admin.api.Api;
import waypost.admin.audit.AuditLog;
import waypost.admin.http.AdminServlet;
import waypost.admin.http.Clients;
import waypost.admin.http.WebFiles;
import waypost.admin.service.Imports;
import waypost.admin.service.LiveCalls;
import waypost.admin.service.OtherNodes;
import waypost.admin.service.Services;
import waypost.admin.service.Traces;
import waypost.admin.service.Views;
import waypost.config.Settings;
import waypost.dialog.Calls;
import waypost.dialog.Dialogs;
import waypost.keys.SecretFile;
import waypost.proxy.Node;

/** Wires the API and the console. */
final class AdminModule implements Module {

    AdminModule(Basics basics, Node node, ServletContext web, Parts parts) {
        Settings settings = basics.settings();
        String token = settings.get(AdminSettings.TOKEN)
                .orElseGet(() -> SecretFile.readOrCreate(basics.dataFolder().resolve(AdminSettings.TOKEN_FILE)));
        WebFiles files = web::getResourceAsStream;
        AuditLog audit = new AuditLog(parts.storage().database(), basics.clock());
        Duration auditAge = Duration.ofDays(settings.get(AdminSettings.AUDIT_DAYS));
        basics.scheduler().every(Duration.ofHours(1), () -> audit.forgetOlderThan(auditAge));
        OtherNodes others =
                new OtherNodes(settings.get(AdminSettings.NODES), token, () -> Clients.forAdminPorts(settings));
        Services services =
                new Services(views(basics, parts), new Traces(parts.traces().trace(), others), new Imports(), audit);
        PrometheusMeterRegistry meters = (PrometheusMeterRegistry) basics.meters();
        Api api = new Api(services, new AdminToken(token), meters::scrape, files, basics.clock());
        web.addServlet("api", new AdminServlet(api)).addMapping(Api.PATHS.toArray(String[]::new));
    }

    private static Views views(Basics basics, Parts parts) {
        HssModule hss = parts.hss();
        List<Dialogs> dialogs = Stream.concat(parts.pcscf().dialogs().stream(), parts.scscf().dialogs().stream())
                .toList();
        return new Views(
                hss.isPresent()
                        ? Optional.of(new Views.Provisioning(hss.subscribers(), hss.importer(), hss.exporter()))
                        : Optional.empty(),
                parts.scscf().registrations(),
                parts.presence().view(),
                new LiveCalls(new Calls(basics.scheduler(), dialogs), parts.media().pdf(), basics.scheduler()),
                hss.identities());
    }
}
