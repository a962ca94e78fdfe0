package waypost.admin.api;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import waypost.admin.http.Problem;
import waypost.admin.http.Reply;
import waypost.admin.http.Request;
import waypost.admin.http.Router;
import waypost.admin.service.Actions;
import waypost.admin.service.Services;
import waypost.config.Values;
import waypost.hss.Subscriber;
import waypost.hss.SubscriberDraft;
import waypost.ifc.FilterCriteria;
import waypost.ifc.SessionCase;
import waypost.provisioning.ImportReport;
import waypost.provisioning.PhoneSettings;

/** Provisioning. */
record SubscriberRoutes(Services services) {
    private static final String ALL = "/api/v1/subscribers";
    private static final String ONE = ALL + "/{privateId}";
    private static final String SETS = "/api/v1/shared-sets";

    private record SharedSet(int id, String xml) {}

    private record Trial(
            @Nullable String privateId,
            @Nullable String ifc,
            @Nullable String request,
            @Nullable String sessionCase) {}

    void addTo(Router router) {
        router.on("GET", ALL, request -> Reply.json(services.views().subscribers(request.query(), Api.paging(request))))
                .on("POST", ALL + "/import", this::importFile)
                .on(
                        "GET",
                        "/api/v1/imports/current",
                        request -> Reply.json(services.imports().state()))
                .on(
                        "GET",
                        "/api/v1/exports/subscribers",
                        request -> services.downloads().subscribers())
                .on("GET", ONE, request -> Reply.json(services.views().subscriber(id(request))))
                .on("PUT", ONE, this::put)
                .on("DELETE", ONE, change((actions, request) -> actions.deleteSubscriber(id(request))))
                .on("PUT", ONE + "/bar", change((actions, request) -> actions.bar(id(request), true)))
                .on("DELETE", ONE + "/bar", change((actions, request) -> actions.bar(id(request), false)))
                .on("PUT", ONE + "/ifc", change((actions, request) -> actions.putCriteria(id(request), request.text())))
                .on("GET", ONE + "/user-data", request -> services.downloads().userData(id(request)))
                .on("POST", "/api/v1/criteria-tests", this::test)
                .on("GET", SETS, this::sharedSets)
                .on(
                        "PUT",
                        SETS + "/{id}",
                        change((actions, request) -> actions.putSharedSet(setId(request), request.text())))
                .on("DELETE", SETS + "/{id}", change((actions, request) -> actions.deleteSharedSet(setId(request))));
    }

    private Function<Request, Reply> change(BiConsumer<Actions, Request> change) {
        return Api.change(services, change);
    }

    private Reply put(Request request) {
        SubscriberDraft draft = request.json(SubscriberDraft.class);
        boolean created = Api.actions(services, request).putSubscriber(id(request), draft);
        Subscriber saved = services.views().subscriber(id(request));
        Reply reply = Reply.json(saved).withStatus(created ? 201 : 200);
        List<String> warnings =
                PhoneSettings.of(services.views().identities(), saved).warnings();
        return saved.service() || warnings.isEmpty()
                ? reply
                : reply.withHeader("Waypost-Warning", String.join(" ", warnings).replaceAll("[^ -~]", "?"));
    }

    private Reply importFile(Request request) {
        ImportReport report = services.imports().run(request, Api.actions(services, request));
        if (report.isAccepted()) {
            return Reply.json(report);
        }
        String count = report.problemCount() == 1 ? "a problem" : report.problemCount() + " problems";
        throw new Problem(400, "The file has " + count + ", so nothing was stored.")
                .with("problemCount", report.problemCount())
                .with("problems", report.problems())
                .with("warnings", report.warnings());
    }

    private Reply test(Request request) {
        Trial trial = request.json(Trial.class);
        String xml = trial.privateId() == null
                ? trial.ifc()
                : services.views().subscriber(trial.privateId()).ifc();
        FilterCriteria criteria =
                services.profiles().read(xml).profiles().get(0).criteria();
        SessionCase sessionCase = Problem.unlessValid(
                () -> Values.choice(Objects.requireNonNullElse(trial.sessionCase(), "originating"), SessionCase.class));
        return Reply.json(Map.of(
                "verdicts",
                services.profiles().test(criteria, Objects.requireNonNullElse(trial.request(), ""), sessionCase)));
    }

    private Reply sharedSets(Request request) {
        return Reply.json(Api.paging(request)
                .slice(services.views().hss().subscribers().sharedSets().entrySet().stream()
                        .map(set -> new SharedSet(set.getKey(), set.getValue()))
                        .toList()));
    }

    private static String id(Request request) {
        return request.part("privateId");
    }

    private static int setId(Request request) {
        return Problem.unlessValid(() -> Values.number(request.part("id"), 0, Integer.MAX_VALUE));
    }
}
