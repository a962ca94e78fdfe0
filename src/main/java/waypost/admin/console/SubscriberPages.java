package waypost.admin.console;

import java.util.List;
import org.jspecify.annotations.Nullable;
import waypost.admin.http.Fields;
import waypost.admin.http.Problem;
import waypost.admin.http.Reply;
import waypost.admin.service.Services;
import waypost.hss.Subscriber;
import waypost.identity.PublicId;
import waypost.mmtel.CallSettings;
import waypost.provisioning.PhoneSettings;
import waypost.proxy.RoleName;

/** Finding, creating and changing subscribers. */
record SubscriberPages(Services services) {

    static String pageOf(String privateId) {
        return "subscriber?id=" + Fields.escape(privateId);
    }

    void addTo(Pages pages) {
        pages.get("/subscribers", this::list)
                .get(
                        "/new-subscriber",
                        visit -> blank(
                                        visit,
                                        SubscriberForm.startingWith(
                                                visit.query().text("identity")))
                                .reply())
                .post("/new-subscriber", this::create)
                .get("/subscriber", visit -> page(visit, stored(visit)).reply())
                .post("/subscriber", this::save)
                .post("/call-services", this::saveCallServices)
                .post("/bar", this::bar)
                .post("/delete-subscriber", this::delete)
                .get(
                        "/user-data",
                        visit -> services.downloads().userData(visit.query().required("id")));
    }

    private Reply list(Visit visit) {
        return visit.list("subscribers", "Subscribers", services.views().subscribers(visit.query(), visit.paging()))
                .reply();
    }

    private Page blank(Visit visit, SubscriberForm form) {
        // Says at once, rather than after the form is filled, if this node has no HSS.
        services.views().hss();
        return visit.page("subscriber", "New subscriber").with("form", form).with("subscriber", null);
    }

    private Page page(Visit visit, Subscriber subscriber) {
        PhoneSettings phone = PhoneSettings.of(services.views().identities(), subscriber);
        PublicId identity =
                phone.address().orElse(new PublicId(subscriber.publicIds().get(0)));
        return visit.page("subscriber", subscriber.privateId())
                .with("subscriber", subscriber)
                .with("form", SubscriberForm.of(subscriber))
                .with("identity", identity.text())
                .with("userName", phone.userName().orElse(identity.user()))
                .with("warnings", subscriber.service() ? List.of() : phone.warnings())
                .with("servesPhones", services.overview().node().roles().contains(RoleName.PCSCF.title()))
                .with("callServices", callServicesOf(subscriber))
                .with("devices", services.views().devicesOf(subscriber.privateId()));
    }

    private Reply create(Visit visit) {
        String typed = visit.form().text("privateId");
        return blank(visit, SubscriberForm.of(typed, visit.form())).unlessDone(() -> {
            String privateId = visit.form().required("privateId").contains("@")
                    ? typed
                    : typed + "@" + services.overview().node().domain();
            if (services.views().hss().subscribers().get(privateId).isPresent()) {
                throw new Problem(409, privateId + " exists already.").with("field", "privateId");
            }
            visit.actions().putSubscriber(privateId, SubscriberForm.draft(privateId, visit.form(), null));
            return visit.done("Created " + privateId + ".", pageOf(privateId));
        });
    }

    private Reply save(Visit visit) {
        Subscriber stored = stored(visit);
        String privateId = stored.privateId();
        return page(visit, stored)
                .with("form", SubscriberForm.of(privateId, visit.form()))
                .unlessDone(() -> {
                    visit.actions()
                            .putSubscriber(privateId, SubscriberForm.draft(privateId, visit.form(), stored.ifc()));
                    return visit.done("Saved.", pageOf(privateId));
                });
    }

    private @Nullable CallServicesForm callServicesOf(Subscriber subscriber) {
        return services.callServices()
                .find(subscriber.publicIds().get(0))
                .map(CallServicesForm::of)
                .orElse(null);
    }

    private Reply saveCallServices(Visit visit) {
        Subscriber stored = stored(visit);
        CallSettings typed = CallServicesForm.settingsIn(visit.form());
        return page(visit, stored)
                .with("callServices", CallServicesForm.of(typed))
                .unlessDone(() -> {
                    services.callServices()
                            .change(visit.actions(), stored.publicIds().get(0), typed);
                    return visit.done("Saved the call services.", pageOf(stored.privateId()));
                });
    }

    private Reply bar(Visit visit) {
        String privateId = visit.form().required("id");
        boolean barred = visit.form().flag("barred");
        visit.actions().bar(privateId, barred);
        return visit.done(barred ? "Barred " + privateId + "." : "Lifted the bar.", pageOf(privateId));
    }

    private Reply delete(Visit visit) {
        String privateId = visit.form().required("id");
        visit.actions().deleteSubscriber(privateId);
        return visit.done("Deleted " + privateId + ".", "subscribers");
    }

    private Subscriber stored(Visit visit) {
        return services.views().subscriber(visit.query().required("id"));
    }
}
