package waypost.trace.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import waypost.trace.Lane;
import waypost.trace.Leg;
import waypost.trace.report.Step.Decision;
import waypost.trace.report.Step.Message;

/**
 * All that is known of one call: the JSON of {@code /api/v1/traces?callId=}.
 *
 * @param callIds of all its legs
 * @param gaps sentences on what is missing, and why
 */
public record TraceReport(
        Summary summary,
        List<String> callIds,
        List<Column> lanes,
        List<Message> messages,
        List<Decision> decisions,
        List<String> gaps) {

    /** Empty if nothing was recorded. */
    public static Optional<TraceReport> of(List<Leg> legs) {
        List<Step> steps = Steps.withText(legs);
        if (steps.isEmpty()) {
            return Optional.empty();
        }
        List<String> callIds = legs.stream()
                .flatMap(leg -> Stream.concat(Stream.of(leg.callId()), leg.links().stream()))
                .distinct()
                .toList();
        int dropped = legs.stream().mapToInt(Leg::dropped).sum();
        List<String> gaps =
                dropped == 0 ? List.of() : List.of(dropped + " older steps were dropped, to keep this trace short.");
        return Optional.of(of(callIds, steps, gaps));
    }

    /** Joins what several nodes know of one call. A message between two of them appears once. */
    public static TraceReport merge(List<TraceReport> reports, List<String> moreGaps) {
        return of(
                reports.stream()
                        .flatMap(report -> report.callIds.stream())
                        .distinct()
                        .toList(),
                new Merge(reports.stream().map(TraceReport::steps).toList()).steps(),
                Stream.concat(reports.stream().flatMap(report -> report.gaps.stream()), moreGaps.stream())
                        .toList());
    }

    private static TraceReport of(List<String> callIds, List<Step> steps, List<String> gaps) {
        List<Message> messages = new ArrayList<>();
        List<Decision> decisions = new ArrayList<>();
        int position = 1;
        for (Step step : steps) {
            if (step instanceof Message message) {
                messages.add(message.placed(position++, changes(message, messages)));
            } else if (step instanceof Decision decision) {
                decisions.add(decision.placed(position++));
            }
        }
        Summary summary = Exchange.in(steps).map(Exchange::summary).orElseGet(() -> headless(callIds, steps));
        return new TraceReport(summary, callIds, Column.of(steps), messages, decisions, gaps);
    }

    /** Messages and decisions in their order. */
    public List<Step> steps() {
        return Stream.<Step>concat(messages.stream(), decisions.stream())
                .sorted(Comparator.comparingInt(Step::step))
                .toList();
    }

    /** The position of a lane among {@link #lanes}. */
    public int columnOf(Lane lane) {
        return lanes.stream().map(Column::lane).toList().indexOf(lane);
    }

    private static @Nullable Changes changes(Message sent, List<Message> earlier) {
        Envelope sip = sent.sip();
        if (sent.from().kind() != Lane.Kind.ROLE || sip.status() == 100 || !sent.carriesSip()) {
            return null;
        }
        for (int i = earlier.size() - 1; i >= 0; i--) {
            Message received = earlier.get(i);
            Envelope other = received.sip();
            boolean isOtherLeg = !other.callId().equals(sip.callId());
            if (received.to().equals(sent.from())
                    && other.method().equals(sip.method())
                    && other.status() == sip.status()
                    && (isOtherLeg || other.cseq().equals(sip.cseq()))) {
                return Changes.between(received.text(), sent.text());
            }
        }
        return null;
    }

    private static Summary headless(List<String> callIds, List<Step> steps) {
        String headline = "The request that began this is not in the trace.";
        return new Summary(callIds.get(0), steps.get(0).at(), "", "", "", "", Outcome.PENDING, 0, headline, null);
    }
}
