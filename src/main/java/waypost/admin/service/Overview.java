package waypost.admin.service;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import waypost.net.Cause;
import waypost.net.Refusal;
import waypost.presence.PresenceView;
import waypost.scscf.Registrations;
import waypost.trace.report.Summary;

/** The state of a node at a glance. */
public final class Overview {
    private static final int MOST_CAUSES = 10;

    private final NodeFacts node;
    private final Views views;
    private final Traces traces;
    private final OtherNodes others;
    private final Rates rates;
    private final BooleanSupplier databaseUp;

    /** The JSON of {@code /api/v1/status}. A count is null where the node lacks the role, or cannot reach its data. */
    public record Status(
            NodeFacts node,
            boolean databaseUp,
            @Nullable Integer subscribers,
            @Nullable Integer registeredUsers,
            @Nullable Integer devices,
            int calls,
            long answeredCalls,
            PresenceView.@Nullable Counts presence,
            List<Failures> failures,
            List<OtherNode> otherNodes,
            Rates.Series rates,
            @Nullable DiameterState diameter) {
        /** Of a node with no Diameter. */
        public Status(
                NodeFacts node,
                boolean databaseUp,
                @Nullable Integer subscribers,
                @Nullable Integer registeredUsers,
                @Nullable Integer devices,
                int calls,
                long answeredCalls,
                PresenceView.@Nullable Counts presence,
                List<Failures> failures,
                List<OtherNode> otherNodes,
                Rates.Series rates) {
            this(
                    node,
                    databaseUp,
                    subscribers,
                    registeredUsers,
                    devices,
                    calls,
                    answeredCalls,
                    presence,
                    failures,
                    otherNodes,
                    rates,
                    null);
        }
    }

    /** The remembered failures with one cause. */
    public record Failures(String code, String title, int count, Summary latest) {}

    /** A node from {@code admin.nodes}. */
    public record OtherNode(String url, boolean up) {}

    public Overview(
            NodeFacts node, Views views, Traces traces, OtherNodes others, Rates rates, BooleanSupplier databaseUp) {
        this.node = node;
        this.views = views;
        this.traces = traces;
        this.others = others;
        this.rates = rates;
        this.databaseUp = databaseUp;
    }

    public NodeFacts node() {
        return node;
    }

    public Status status() {
        return new Status(
                node,
                databaseUp.getAsBoolean(),
                views.provisioning().map(hss -> hss.subscribers().count()).orElse(null),
                views.registrar().map(Registrations::userCount).orElse(null),
                views.registrar().map(Registrations::contactCount).orElse(null),
                views.calls().count(),
                rates.answeredCalls(),
                presenceCounts(),
                failures(),
                others.get("health").stream()
                        .map(answer -> new OtherNode(answer.node().toString(), answer.status() == 200))
                        .toList(),
                rates.series(),
                views.diameter().get().orElse(null));
    }

    private PresenceView.@Nullable Counts presenceCounts() {
        try {
            return views.presenceServer().map(PresenceView::counts).orElse(null);
        } catch (Refusal databaseDown) {
            return null;
        }
    }

    private List<Failures> failures() {
        Map<String, Failures> byCause = new LinkedHashMap<>();
        for (Summary failure : traces.failures()) {
            Cause cause = Objects.requireNonNull(failure.cause());
            byCause.merge(
                    cause.code(),
                    new Failures(cause.code(), cause.title(), 1, failure),
                    (known, older) -> new Failures(known.code, known.title, known.count + 1, known.latest));
        }
        return byCause.values().stream().limit(MOST_CAUSES).toList();
    }
}
