package waypost.admin.console;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import waypost.admin.http.Fields;
import waypost.admin.http.Reply;
import waypost.admin.service.Services;
import waypost.config.Values;
import waypost.ifc.Criterion;
import waypost.ifc.FilterCriteria;
import waypost.ifc.ServiceProfile;
import waypost.ifc.SessionCase;
import waypost.ifc.Trigger;

/** The editor and the tester for filter criteria. */
record ProfilePages(Services services) {
    private static final int PRIORITY_STEP = 10;

    private record Card(int index, CriterionForm criterion, List<Group> groups) {}

    private record Group(List<String> triggers) {}

    private record Tab(int position, boolean current, List<String> identities) {}

    private record SharedSet(int id, List<String> servers) {}

    void addTo(Pages pages) {
        pages.get("/profiles", this::sharedSets)
                .post("/delete-set", ProfilePages::deleteSet)
                .get("/profile", visit -> page(visit, edited(visit)).reply())
                .post("/profile", this::change)
                .get("/profile-file", this::download)
                .get("/criterion", this::criterion)
                .post("/criterion", this::saveCriterion);
    }

    private Reply sharedSets(Visit visit) {
        List<SharedSet> sets = services.views().hss().subscribers().sharedSets().entrySet().stream()
                .map(set -> new SharedSet(
                        set.getKey(),
                        criteriaIn(set.getValue()).criteria().stream()
                                .map(criterion -> criterion.server().uri().toString())
                                .toList()))
                .toList();
        return visit.page("profiles", "Service profiles")
                .with("sets", sets)
                .with("nextSet", sets.isEmpty() ? 1 : sets.get(sets.size() - 1).id + 1L)
                .with("cards", cards(criteriaIn("")))
                .with("key", "")
                .reply();
    }

    private static Reply deleteSet(Visit visit) {
        int id = visit.form().parsed("set", text -> Values.number(text, 0, Integer.MAX_VALUE));
        visit.actions().deleteSharedSet(id);
        return visit.done("Deleted shared set " + id + ".", "profiles");
    }

    private Page page(Visit visit, EditedProfile profile) {
        List<ServiceProfile> all = profile.data().profiles();
        List<Tab> tabs = IntStream.range(0, all.size() == 1 ? 0 : all.size())
                .mapToObj(i -> new Tab(
                        i,
                        i == profile.position(),
                        all.get(i).identities().stream()
                                .map(ServiceProfile.Identity::uri)
                                .toList()))
                .toList();
        return about(visit, "profile", profile)
                .with("privateId", profile.privateId())
                .with("stored", !profile.xml().isEmpty())
                .with("tabs", tabs)
                .with("cards", cards(profile.criteria()))
                .with("sets", SubscriberForm.joined(profile.criteria().sharedSets()))
                .with("xml", xmlOf(profile))
                .with("request", example())
                .with("sessionCase", Values.spelling(SessionCase.ORIGINATING))
                .with("tested", false);
    }

    /** The profile's page has several forms; {@code action} says which was sent. */
    private Reply change(Visit visit) {
        EditedProfile profile = edited(visit);
        Fields form = visit.form();
        Page page = page(visit, profile);
        Stream.of("xml", "sets", "request", "sessionCase")
                .filter(name -> !form.all(name).isEmpty())
                .forEach(name -> page.with(name, form.verbatim(name)));
        return page.unlessDone(() -> {
            if ("test".equals(form.text("action"))) {
                SessionCase sessionCase = form.parsed("sessionCase", text -> Values.choice(text, SessionCase.class));
                return page.with(
                                "verdicts",
                                services.profiles().test(profile.criteria(), form.verbatim("request"), sessionCase))
                        .with("tested", true)
                        .reply();
            }
            profile.save(visit, changedXml(profile, form));
            return visit.done(
                    "Saved.", "profile?" + ("xml".equals(form.text("action")) ? profile.owner() : profile.key()));
        });
    }

    private static String changedXml(EditedProfile profile, Fields form) {
        FilterCriteria current = profile.criteria();
        if ("xml".equals(form.text("action"))) {
            return form.text("xml");
        }
        if ("sets".equals(form.text("action"))) {
            return profile.xmlWith(
                    new FilterCriteria(current.criteria(), form.parsed("sets", SubscriberForm::numbers)));
        }
        List<Criterion> criteria = new ArrayList<>(current.criteria());
        criteria.remove((int) form.parsed("index", text -> Values.number(text, 0, criteria.size() - 1)));
        return profile.xmlWith(new FilterCriteria(criteria, current.sharedSets()));
    }

    private Reply download(Visit visit) {
        EditedProfile profile = edited(visit);
        return Reply.text("application/xml", xmlOf(profile)).savedAs(profile.title(), "xml");
    }

    private Reply criterion(Visit visit) {
        EditedProfile profile = edited(visit);
        List<Criterion> criteria = profile.criteria().criteria();
        int index = indexIn(criteria, visit);
        int last = criteria.isEmpty() ? 0 : criteria.get(criteria.size() - 1).priority();
        CriterionForm form =
                index < 0 ? CriterionForm.blank(last + PRIORITY_STEP) : CriterionForm.of(criteria.get(index));
        return about(visit, "criterion", profile).with("form", form).reply();
    }

    private Reply saveCriterion(Visit visit) {
        EditedProfile profile = edited(visit);
        CriterionForm form = CriterionForm.of(visit.form());
        // A stale form stays stale when it is shown again: its index may now name another criterion.
        Page page = about(visit, "criterion", profile)
                .with("form", form)
                .with("version", visit.form().text("version"));
        return page.unlessDone(() -> {
            List<Criterion> criteria = new ArrayList<>(profile.criteria().criteria());
            int index = indexIn(criteria, visit);
            if (index < 0) {
                criteria.add(form.criterion());
            } else {
                criteria.set(index, form.criterion());
            }
            profile.save(
                    visit,
                    profile.xmlWith(
                            new FilterCriteria(criteria, profile.criteria().sharedSets())));
            return visit.done("Saved.", "profile?" + profile.key());
        });
    }

    /** Negative for a new criterion. */
    private static int indexIn(List<Criterion> criteria, Visit visit) {
        return visit.query().number("index", -1, 0, criteria.size() - 1);
    }

    private static Page about(Visit visit, String template, EditedProfile profile) {
        return visit.page(template, profile.title())
                .with("key", profile.key())
                .with("owner", profile.owner())
                .with("blankTrigger", new CriterionForm.Row("", false, "method", "", ""))
                .with("version", profile.version());
    }

    private static String xmlOf(EditedProfile profile) {
        return profile.xml().isEmpty() ? profile.xmlWith(profile.criteria()) : profile.xml();
    }

    private static List<Card> cards(FilterCriteria profile) {
        List<Card> cards = new ArrayList<>();
        for (Criterion criterion : profile.criteria()) {
            Map<Integer, Group> groups = new TreeMap<>();
            for (Trigger trigger : criterion.triggerPoint().triggers()) {
                trigger.groups()
                        .forEach(id -> groups.computeIfAbsent(id, unused -> new Group(new ArrayList<>()))
                                .triggers
                                .add(trigger.words()));
            }
            cards.add(new Card(cards.size(), CriterionForm.of(criterion), List.copyOf(groups.values())));
        }
        return cards;
    }

    private EditedProfile edited(Visit visit) {
        return EditedProfile.of(visit.query(), services);
    }

    private FilterCriteria criteriaIn(String xml) {
        return services.profiles().read(xml).profiles().get(0).criteria();
    }

    private String example() {
        return """
                INVITE sip:bob@DOMAIN SIP/2.0
                Via: SIP/2.0/UDP 192.0.2.1;branch=z9hG4bK1
                From: <sip:alice@DOMAIN>;tag=1
                To: <sip:bob@DOMAIN>
                Call-ID: example
                CSeq: 1 INVITE
                Contact: <sip:alice@192.0.2.1>
                """.replace("DOMAIN", services.overview().node().domain());
    }
}
