package waypost.admin.service;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import waypost.admin.http.Fields;
import waypost.admin.http.Json;
import waypost.admin.http.Problem;
import waypost.admin.http.TimeRange;
import waypost.trace.Lane;
import waypost.trace.TraceBuffer;
import waypost.trace.report.Column;
import waypost.trace.report.Outcome;
import waypost.trace.report.Summary;
import waypost.trace.report.TraceQuery;
import waypost.trace.report.TraceReport;

/** Finds traces on this node and on the network's others. */
public final class Traces {
    private static final int MOST_LEGS = 16;
    private static final int MOST_FROM_A_NODE = 1000;
    private static final int MOST_FOLLOWED_AT_ONCE = 20;

    private final TraceBuffer buffer;
    private final OtherNodes others;
    private final @Nullable RecordSearch records;
    private final Cache<String, Summary> followed = Caffeine.newBuilder()
            .maximumSize(MOST_FROM_A_NODE)
            .expireAfterWrite(Duration.ofMinutes(10))
            .build();

    private record Listing(List<Summary> items) {}

    public Traces(TraceBuffer buffer, OtherNodes others) {
        this(buffer, others, null);
    }

    public Traces(TraceBuffer buffer, OtherNodes others, @Nullable RecordSearch records) {
        this.records = records;
        this.buffer = buffer;
        this.others = others;
    }

    /** What is kept of calls once their traces are gone. */
    public RecordSearch records() {
        if (records == null) {
            throw new Problem(404, "This node keeps no call records.");
        }
        return records;
    }

    /** The calls that match {@code q}, {@code method}, {@code outcome}, {@code cause} and a {@link TimeRange}, newest first. */
    public List<Summary> search(Fields query) {
        Outcome outcome = query.choice("outcome", Outcome.class);
        TimeRange range = TimeRange.of(query, Instant.now());
        List<Summary> found = new TraceQuery(query.text("q"), query.text("method"), outcome, query.text("cause"))
                .in(buffer).stream()
                        .filter(summary -> range.holds(summary.at()))
                        .toList();
        if (query.flag("local")) {
            return found;
        }
        String path =
                "api/v1/traces?local&since=" + range.since() + "&until=" + range.until() + "&limit=" + MOST_FROM_A_NODE
                        + Stream.of("q", "method", "outcome", "cause")
                                .map(name -> "&" + name + "=" + Fields.escape(query.text(name)))
                                .collect(Collectors.joining());
        Stream<Summary> elsewhere = others.get(path).stream()
                .filter(answer -> answer.status() == 200)
                .flatMap(answer -> Json.read(answer.body(), Listing.class).items().stream());
        List<Summary> all = Stream.concat(found.stream(), elsewhere)
                .collect(Collectors.toMap(Summary::callId, summary -> summary, Traces::better, LinkedHashMap::new))
                .values()
                .stream()
                .sorted(Comparator.comparing(Summary::at).reversed())
                .toList();
        return withCausesFollowed(all);
    }

    /** A call that passes several nodes may have its cause in none of their own summaries. Only their joined traces have it. */
    private List<Summary> withCausesFollowed(List<Summary> calls) {
        List<Summary> explained = new ArrayList<>(calls.size());
        Set<String> gaps = new HashSet<>();
        int mayAsk = others.isEmpty() ? 0 : MOST_FOLLOWED_AT_ONCE;
        for (Summary call : calls) {
            Summary whole = call.endsAtANeighbour() ? followed.getIfPresent(keyOf(call)) : call;
            // A node that is silent would be waited for once more with each call.
            if (whole == null && gaps.isEmpty() && mayAsk-- > 0) {
                whole = find(call.callId(), false, gaps)
                        .map(TraceReport::summary)
                        .orElse(call);
                followed.put(keyOf(call), whole);
            }
            explained.add(whole == null ? call : call.explainedBy(whole));
        }
        return explained;
    }

    /** A registration keeps its Call-ID from one attempt to the next. */
    private static String keyOf(Summary call) {
        return call.at() + call.callId();
    }

    /** The failed calls that this node remembers, newest first. */
    List<Summary> failures() {
        return withCausesFollowed(new TraceQuery("", "", Outcome.FAILED, "").in(buffer));
    }

    /** One call's trace, with what the other nodes know unless it is to be local. */
    public TraceReport report(String callId, boolean isLocal) {
        Set<String> gaps = new LinkedHashSet<>();
        return find(callId, isLocal, gaps).orElseThrow(() -> {
            String missing = "No call with the Call-ID " + callId + " is remembered; older ones make room for newer.";
            return new Problem(404, (missing + " " + String.join(" ", gaps)).strip());
        });
    }

    private Optional<TraceReport> find(String callId, boolean isLocal, Set<String> gaps) {
        List<TraceReport> reports = new ArrayList<>();
        Set<String> heard = new HashSet<>();
        List<String> callIds = new ArrayList<>(List.of(callId));
        // Any node may know of one more leg, and the others are then asked for that too.
        for (int i = 0; i < Math.min(callIds.size(), MOST_LEGS); i++) {
            for (TraceReport report : ask(callIds.get(i), isLocal, gaps)) {
                if (heard.add(originOf(report))) {
                    reports.add(report);
                    report.callIds().stream()
                            .filter(id -> !callIds.contains(id))
                            .forEach(callIds::add);
                }
            }
        }
        if (reports.isEmpty()) {
            return Optional.empty();
        }
        return Optional.of(
                reports.size() == 1 && gaps.isEmpty() ? reports.get(0) : TraceReport.merge(reports, List.copyOf(gaps)));
    }

    private List<TraceReport> ask(String callId, boolean isLocal, Set<String> gaps) {
        List<TraceReport> reports = new ArrayList<>();
        TraceReport.of(buffer.call(callId)).ifPresent(reports::add);
        List<OtherNodes.Answer> answers =
                isLocal ? List.of() : others.get("api/v1/traces?local&callId=" + Fields.escape(callId));
        for (OtherNodes.Answer answer : answers) {
            if (answer.status() == 200) {
                reports.add(Json.read(answer.body(), TraceReport.class));
            } else if (!answer.fault().isEmpty()) {
                gaps.add("The node at " + answer.node() + " " + answer.fault() + ", so its part is missing.");
            }
        }
        return reports;
    }

    /** Tells a node's answer from a repeat of it, as comes for each leg, or when a node lists itself. */
    private static String originOf(TraceReport report) {
        return report.summary().callId()
                + report.lanes().stream()
                        .map(Column::lane)
                        .filter(lane -> lane.kind() == Lane.Kind.ROLE)
                        .map(Lane::address)
                        .findFirst()
                        .orElse("");
    }

    /** Of two nodes' views of a call, the one that knows the cause, or that an ACK is missing. */
    private static Summary better(Summary known, Summary other) {
        boolean missedTheFault = known.outcome() == Outcome.SUCCEEDED
                && other.outcome() != Outcome.SUCCEEDED
                && other.status() == known.status();
        Summary better = known.blamesAnotherNode() || missedTheFault ? other : known;
        Summary first = other.at().isBefore(known.at()) ? other : known;
        return first.status() == better.status() ? better.begunAs(first) : better;
    }
}
