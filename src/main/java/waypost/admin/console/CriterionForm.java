package waypost.admin.console;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import waypost.admin.http.Fields;
import waypost.admin.http.Problem;
import waypost.config.Values;
import waypost.ifc.ApplicationServer;
import waypost.ifc.Condition;
import waypost.ifc.Criterion;
import waypost.ifc.Expression;
import waypost.ifc.RegistrationType;
import waypost.ifc.SessionCase;
import waypost.ifc.Trigger;
import waypost.ifc.TriggerPoint;
import waypost.sip.Methods;
import waypost.sip.SipSyntaxException;

/** A filter criterion as the editor's fields hold it. */
record CriterionForm(
        String priority,
        String server,
        boolean required,
        String part,
        boolean conjunctive,
        String serviceInfo,
        boolean includesRequest,
        boolean includesResponse,
        List<Row> triggers) {

    /**
     * A trigger.
     *
     * @param kind {@code method}, {@code uri}, {@code header}, {@code case} or {@code sdp}
     * @param name the method, the pattern of a URI, the header, the session case or the SDP line's type
     * @param content a pattern, or for REGISTER the types of registration; may be empty
     */
    record Row(String groups, boolean negated, String kind, String name, String content) {

        static Row of(Trigger trigger) {
            Condition condition = trigger.condition();
            Row row = new Row(SubscriberForm.joined(trigger.groups()), trigger.negated(), "", "", "");
            if (condition instanceof Condition.Method method) {
                String types =
                        method.registrations().stream().map(Values::spelling).collect(Collectors.joining(" "));
                return row.testing("method", method.name(), types);
            } else if (condition instanceof Condition.RequestUri uri) {
                return row.testing("uri", uri.pattern().text(), "");
            } else if (condition instanceof Condition.SipHeader header) {
                return row.testing("header", header.name().text(), text(header.content()));
            } else if (condition instanceof Condition.SdpLine sdp) {
                return row.testing("sdp", sdp.line().text(), text(sdp.content()));
            }
            return row.testing("case", Values.spelling(((Condition.Case) condition).sessionCase()), "");
        }

        Trigger trigger() {
            String pattern = content.isEmpty() ? null : content;
            Condition condition = switch (kind) {
                case "method" ->
                    new Condition.Method(
                            name,
                            SubscriberForm.words(content).stream()
                                    .map(word -> Values.choice(word, RegistrationType.class))
                                    .toList());
                case "uri" -> new Condition.RequestUri(Expression.of(name));
                case "header" -> Condition.SipHeader.of(name, pattern);
                case "sdp" ->
                    new Condition.SdpLine(Expression.of(name), pattern == null ? null : Expression.of(pattern));
                case "case" -> new Condition.Case(Values.choice(name, SessionCase.class));
                default -> throw new IllegalArgumentException("there is no kind of trigger called " + kind);
            };
            return new Trigger(condition, negated, SubscriberForm.numbers(groups));
        }

        private Row testing(String newKind, String newName, String newContent) {
            return new Row(groups, negated, newKind, newName, newContent);
        }

        private static String text(@Nullable Expression expression) {
            return expression == null ? "" : expression.text();
        }
    }

    static CriterionForm blank(int priority) {
        return new CriterionForm(
                Integer.toString(priority),
                "",
                false,
                "common",
                true,
                "",
                false,
                false,
                List.of(new Row("0", false, "method", Methods.INVITE, "")));
    }

    static CriterionForm of(Criterion criterion) {
        ApplicationServer server = criterion.server();
        return new CriterionForm(
                Integer.toString(criterion.priority()),
                server.uri().toString(),
                server.required(),
                Values.spelling(criterion.part()),
                criterion.triggerPoint().conjunctive(),
                server.serviceInfo(),
                server.includesRequest(),
                server.includesResponse(),
                criterion.triggerPoint().triggers().stream().map(Row::of).toList());
    }

    static CriterionForm of(Fields form) {
        List<Row> rows = new ArrayList<>();
        for (int i = 0; i < form.all("kind").size(); i++) {
            rows.add(new Row(
                    cell(form, "groups", i),
                    "true".equals(cell(form, "negated", i)),
                    cell(form, "kind", i),
                    cell(form, "name", i).strip(),
                    cell(form, "content", i)));
        }
        return new CriterionForm(
                form.text("priority"),
                form.text("server"),
                form.flag("required"),
                form.text("part"),
                form.flag("conjunctive"),
                form.text("serviceInfo"),
                form.flag("includesRequest"),
                form.flag("includesResponse"),
                rows);
    }

    Criterion criterion() {
        List<Trigger> parsed = new ArrayList<>();
        for (Row row : triggers) {
            String place = "Trigger " + (parsed.size() + 1);
            if (row.name.isEmpty()) {
                throw new Problem(400, place + " is empty: say what it tests, or remove it.");
            }
            parsed.add(valid(place, "", row::trigger));
        }
        return new Criterion(
                valid("Priority", "priority", () -> Values.number(priority, 0, Integer.MAX_VALUE)),
                new TriggerPoint(conjunctive, parsed),
                valid(
                        "Application server",
                        "server",
                        () -> new ApplicationServer(
                                Values.sipUri(server), required, serviceInfo, includesRequest, includesResponse)),
                valid("Applies to", "part", () -> Values.choice(part, Criterion.Part.class)));
    }

    private static <T> T valid(String label, String field, Supplier<T> parser) {
        try {
            return parser.get();
        } catch (IllegalArgumentException | SipSyntaxException e) {
            throw new Problem(400, label + ": " + e.getMessage()).with("field", field);
        }
    }

    private static String cell(Fields form, String name, int row) {
        return row < form.all(name).size() ? form.all(name).get(row) : "";
    }
}
