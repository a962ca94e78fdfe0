package waypost.trace.report;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import waypost.trace.Lane;
import waypost.trace.report.Step.Message;

/**
 * Interleaves the steps of several nodes. Their clocks may differ, so time only breaks ties: each node's own order is
 * kept, and nothing is received before it is sent.
 */
final class Merge {
    private final List<Deque<Step>> nodes = new ArrayList<>();
    private final IdentityHashMap<Step, Message> arrivalOf = new IdentityHashMap<>();
    private final Set<Step> arrivals = Collections.newSetFromMap(new IdentityHashMap<>());
    private final Set<Step> inFlight = Collections.newSetFromMap(new IdentityHashMap<>());
    private final Map<Lane, Lane> roleBehind = new HashMap<>();

    private record Wire(String callId, String cseq, int status, String branch, String toTag) {
        static Wire of(Envelope sip) {
            return new Wire(sip.callId(), sip.cseq(), sip.status(), sip.branch(), sip.toTag());
        }
    }

    Merge(List<List<Step>> stepsOfNodes) {
        stepsOfNodes.forEach(steps -> nodes.add(new ArrayDeque<>(steps)));
        for (int sender = 0; sender < nodes.size(); sender++) {
            for (int receiver = 0; receiver < nodes.size(); receiver++) {
                if (sender != receiver) {
                    pair(nodes.get(sender), nodes.get(receiver));
                }
            }
        }
    }

    List<Step> steps() {
        List<Step> merged = new ArrayList<>();
        while (true) {
            nodes.removeIf(Deque::isEmpty);
            if (nodes.isEmpty()) {
                return merged;
            }
            Step step = Collections.min(
                            nodes,
                            Comparator.comparing((Deque<Step> node) -> isUnsent(node.element()))
                                    .thenComparing(node -> node.element().at()))
                    .remove();
            Message arrival = arrivalOf.get(step);
            if (!(step instanceof Message message)) {
                merged.add(step);
            } else if (arrival != null) {
                inFlight.add(arrival);
                merged.add(message.between(message.from(), arrival.to()));
            } else if (!arrivals.contains(message)) {
                merged.add(message.between(known(message.from()), known(message.to())));
            }
        }
    }

    private boolean isUnsent(Step step) {
        return arrivals.contains(step) && !inFlight.contains(step);
    }

    private Lane known(Lane lane) {
        return roleBehind.getOrDefault(lane, lane);
    }

    private void pair(Collection<Step> sender, Collection<Step> receiver) {
        Map<Wire, Deque<Message>> received = new HashMap<>();
        for (Step step : receiver) {
            if (step instanceof Message message
                    && message.from().kind() != Lane.Kind.ROLE
                    && !arrivals.contains(step)) {
                received.computeIfAbsent(Wire.of(message.sip()), unused -> new ArrayDeque<>())
                        .add(message);
            }
        }
        for (Step step : sender) {
            if (step instanceof Message sent && sent.to().kind() != Lane.Kind.ROLE && !arrivalOf.containsKey(step)) {
                Deque<Message> candidates = received.get(Wire.of(sent.sip()));
                Message arrival = candidates == null ? null : candidates.poll();
                if (arrival != null) {
                    arrivalOf.put(sent, arrival);
                    arrivals.add(arrival);
                    roleBehind.putIfAbsent(sent.to(), arrival.to());
                    roleBehind.putIfAbsent(arrival.from(), sent.from());
                }
            }
        }
    }
}
