package waypost.ifc;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;

/**
 * Triggers in groups. With none, it always holds.
 *
 * @param conjunctive true: every group needs one trigger that holds (CNF); false: one group needs all (DNF)
 */
public record TriggerPoint(boolean conjunctive, List<Trigger> triggers) {
    public static final TriggerPoint ALWAYS = new TriggerPoint(true, List.of());

    public TriggerPoint {
        triggers = List.copyOf(triggers);
    }

    public boolean holds(Situation situation) {
        // A group is settled by its first true trigger in CNF, and by its first false one in DNF.
        List<Integer> settled = new ArrayList<>();
        for (Trigger trigger : triggers) {
            if (!settled.containsAll(trigger.groups()) && trigger.holds(situation) == conjunctive) {
                settled.addAll(trigger.groups());
            }
        }
        for (Trigger trigger : triggers) {
            if (!settled.containsAll(trigger.groups())) {
                return !conjunctive;
            }
        }
        return conjunctive || triggers.isEmpty();
    }

    /** The formula with each trigger's outcome, such as "[the method is INVITE: yes] and [...: no]". */
    String explain(Situation situation) {
        Map<Integer, StringJoiner> groups = new TreeMap<>();
        for (Trigger trigger : triggers) {
            String outcome = trigger.words() + (trigger.holds(situation) ? ": yes" : ": no");
            for (int group : trigger.groups()) {
                groups.computeIfAbsent(group, key -> new StringJoiner(conjunctive ? ", or " : ", and ", "[", "]"))
                        .add(outcome);
            }
        }
        StringJoiner formula = new StringJoiner(conjunctive ? " and " : " or ").setEmptyValue("it has no triggers");
        groups.values().forEach(group -> formula.add(group.toString()));
        return formula.toString();
    }
}
