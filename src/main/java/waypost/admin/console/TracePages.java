package waypost.admin.console;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import waypost.admin.http.Fields;
import waypost.admin.http.Reply;
import waypost.admin.service.Services;
import waypost.config.Values;
import waypost.hss.Subscriber;
import waypost.hss.Subscribers;
import waypost.net.Cause;
import waypost.trace.export.Diagram;
import waypost.trace.report.Changes;
import waypost.trace.report.Step;
import waypost.trace.report.TraceReport;

/** The list of traces, and the ladder. */
record TracePages(Services services) {

    /** A message as the inspector shows it. */
    private record Detail(
            int step, String label, String from, String to, String change, List<Line> lines, int binaryBytes) {}

    /** @param mark {@code added}, {@code removed}, or empty */
    private record Line(String text, String mark) {
        private static final Pattern AFTER_SEPARATOR = Pattern.compile("(?<=[;,@=])");
        private static final int MOST_PARTS = 200;

        /** The line, cut where a browser may break it. */
        @JsonProperty
        List<String> parts() {
            return List.of(AFTER_SEPARATOR.split(text, MOST_PARTS));
        }
    }

    void addTo(Pages pages) {
        pages.get("/traces", this::list)
                .get("/trace", this::show)
                .get("/trace-file", visit -> services.downloads().trace(visit.query()))
                .get("/fix", this::fix);
    }

    private Reply list(Visit visit) {
        return visit.list(
                        "traces",
                        "Traces",
                        visit.paging().slice(services.traces().search(visit.query())))
                .reply();
    }

    private Reply show(Visit visit) {
        TraceReport report = services.traces().report(visit.query().callId(), false);
        boolean allNotes = visit.query().flag("allNotes");
        return visit.page("trace", "Trace")
                .with("summary", report.summary())
                .with("callIds", report.callIds())
                .with("gaps", report.gaps())
                .with("diagram", Diagram.wide(report, allNotes))
                .with("narrow", Map.of("diagram", Diagram.narrow(report, allNotes)))
                .with("allNotes", allNotes)
                .with("routineNotes", Diagram.routineNotesIn(report))
                .with(
                        "details",
                        report.messages().stream()
                                .map(message -> detail(report, message))
                                .toList())
                .reply();
    }

    /** Goes to the page where a cause can be put right. */
    private Reply fix(Visit visit) {
        String subject = visit.query().text("subject");
        String escaped = Fields.escape(subject);
        return visit.goTo(
                switch (visit.query().parsed("place", text -> Values.choice(text, Cause.Place.class))) {
                    case SETTING -> "settings#" + escaped;
                    case PRESENCE -> "presentity?id=" + escaped;
                    case SUBSCRIBER -> pageOf(subject).orElse("new-subscriber?identity=" + escaped);
                    case REGISTRATIONS -> pageOf(subject).orElse("registrations?q=" + escaped);
                });
    }

    private Optional<String> pageOf(String identity) {
        Subscribers subscribers = services.views().hss().subscribers();
        Optional<Subscriber> found = subscribers.get(identity);
        try {
            found = found.or(
                    () -> subscribers.owner(services.views().identities().parse(identity)));
        } catch (IllegalArgumentException notAPublicIdentity) {
            return Optional.empty();
        }
        return found.map(subscriber -> SubscriberPages.pageOf(subscriber.privateId()));
    }

    private static Detail detail(TraceReport report, Step.Message message) {
        String from = report.lanes().get(report.columnOf(message.from())).title();
        Changes changes = message.changes();
        String change = changes == null
                ? ""
                : changes.added().isEmpty() && changes.removed().isEmpty()
                        ? "The " + from + " changed nothing."
                        : "The " + from + " added " + lines(changes.added()) + " and removed "
                                + lines(changes.removed()) + ".";
        return new Detail(
                message.step(),
                message.label(),
                from,
                report.lanes().get(report.columnOf(message.to())).title(),
                change,
                marked(message.text(), changes == null ? new Changes(List.of(), List.of()) : changes),
                message.carriesSip() ? Base64.getDecoder().decode(message.binaryBody()).length : 0);
    }

    private static String lines(List<String> lines) {
        return lines.size() == 1 ? "1 line" : lines.isEmpty() ? "none" : lines.size() + " lines";
    }

    /** A removed line stands above the first line of its name, or else at the end of the headers or the body. */
    private static List<Line> marked(String text, Changes changes) {
        List<Line> lines = new ArrayList<>();
        List<String> added = new ArrayList<>(changes.added());
        text.lines().forEach(line -> lines.add(new Line(line, added.remove(line) ? "added" : "")));
        for (String removed : changes.removed()) {
            lines.add(placeOf(removed, lines), new Line(removed, "removed"));
        }
        return lines;
    }

    private static int placeOf(String removed, List<Line> lines) {
        if (removed.endsWith(" SIP/2.0") || removed.startsWith("SIP/2.0 ")) {
            return 0;
        }
        String name = removed.split("[: ]", 2)[0];
        boolean isHeader = removed.startsWith(name + ": ");
        return IntStream.range(0, lines.size())
                .filter(i -> !"removed".equals(lines.get(i).mark))
                .filter(i -> lines.get(i).text.split("[: ]", 2)[0].equals(name)
                        || (isHeader && lines.get(i).text.isEmpty()))
                .findFirst()
                .orElse(lines.size());
    }
}
