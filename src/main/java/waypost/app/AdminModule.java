package waypost.app;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javax.servlet.ServletContext;
import waypost.admin.AdminSettings;
import waypost.admin.access.AdminToken;
import waypost.admin.access.ConsolePassword;
import waypost.admin.access.Sessions;
import waypost.admin.api.Api;
import waypost.admin.audit.AuditLog;
import waypost.admin.console.Console;
import waypost.admin.console.SettingLine;
import waypost.admin.http.AdminServlet;
import waypost.admin.http.ApplicationRedirect;
import waypost.admin.http.Clients;
import waypost.admin.http.Templates;
import waypost.admin.http.WebFiles;
import waypost.admin.service.CallServiceAdmin;
import waypost.admin.service.DiameterState;
import waypost.admin.service.Downloads;
import waypost.admin.service.HostedApplications;
import waypost.admin.service.Imports;
import waypost.admin.service.LiveCalls;
import waypost.admin.service.NodeFacts;
import waypost.admin.service.OtherNodes;
import waypost.admin.service.Overview;
import waypost.admin.service.Profiles;
import waypost.admin.service.Rates;
import waypost.admin.service.Services;
import waypost.admin.service.Texts;
import waypost.admin.service.Traces;
import waypost.admin.service.Views;
import waypost.config.Settings;
import waypost.dialog.Calls;
import waypost.dialog.Dialogs;
import waypost.keys.SecretFile;
import waypost.proxy.Node;
import waypost.storage.Database;

/** Wires the API and the console. */
final class AdminModule implements Module {

    private final RecordsModule records;

    AdminModule(Basics basics, Node node, ServletContext web, Parts parts) {
        Settings settings = basics.settings();
        String secret = settings.get(AdminSettings.TOKEN)
                .orElseGet(() -> SecretFile.readOrCreate(basics.dataFolder().resolve(AdminSettings.TOKEN_FILE)));
        AdminToken token = new AdminToken(secret);
        WebFiles files = web::getResourceAsStream;
        Templates templates = new Templates(files);
        Database database = parts.storage().database();

        AuditLog audit = new AuditLog(database, basics.clock());
        Duration auditAge = Duration.ofDays(settings.get(AdminSettings.AUDIT_DAYS));
        basics.scheduler().every(Duration.ofHours(1), () -> audit.forgetOlderThan(auditAge));
        Rates rates = new Rates(parts.traces().tally());
        basics.scheduler().every(Rates.PERIOD, rates::advance);

        Views views = views(basics, parts);
        records = new RecordsModule(basics, parts.traces(), parts.storage(), views);
        OtherNodes others =
                new OtherNodes(settings.get(AdminSettings.NODES), secret, () -> Clients.forAdminPorts(settings));
        Traces traces = new Traces(parts.traces().trace(), others, records.search());
        NodeFacts facts = NodeFacts.of(settings, node.address(), basics.clock().instant());
        Services services = new Services(
                views,
                new Overview(facts, views, traces, others, rates, database::isUp),
                traces,
                new Profiles(views, parts.scscf().defaultCriteria()),
                new Imports(),
                new Downloads(views, traces, templates, files),
                audit,
                new HostedApplications(node.peers().applications()),
                new Texts(parts.sms().view(), audit),
                new CallServiceAdmin(parts.mmtel().services()));

        PrometheusMeterRegistry meters = (PrometheusMeterRegistry) basics.meters();
        Api api = new Api(services, token, meters::scrape, files, basics.clock());
        web.addServlet("api", new AdminServlet(api)).addMapping(Api.PATHS.toArray(String[]::new));

        web.addServlet(
                        "apps",
                        new AdminServlet(new ApplicationRedirect(node.peers().applications())))
                .addMapping(ApplicationRedirect.PATHS);
        Sessions sessions = new Sessions(
                token, new ConsolePassword(database), settings.get(AdminSettings.SESSION_TIMEOUT), basics.clock());
        Gauge.builder("waypost.console.sessions", sessions, Sessions::size).register(meters);
        Console console =
                new Console(services, sessions, templates, files, SettingLine.of(AllSettings.CATALOG, settings));
        web.addServlet("console", new AdminServlet(console)).addMapping("/*");
    }

    @Override
    public void close() {
        records.close();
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
                new LiveCalls(
                        new Calls(basics.scheduler(), dialogs), parts.media().pdf(), basics.scheduler()),
                hss.identities(),
                () -> peers(parts));
    }

    private static Optional<DiameterState> peers(Parts parts) {
        Optional<DiameterState> diameter = parts.diameter().state();
        return parts.media()
                .pcf()
                .map(pcf -> diameter.orElse(DiameterState.NONE).with(pcf.status()))
                .or(() -> diameter);
    }
}
