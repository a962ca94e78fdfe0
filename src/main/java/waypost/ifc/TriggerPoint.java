package waypost.ifc;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;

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

    /** The outcome of each trigger that it took to decide, such as "[the method is INVITE: yes] and [...: no]". */
    String explain(Situation situation) {
        Set<Integer> groups = new LinkedHashSet<>();
        triggers.forEach(trigger -> groups.addAll(trigger.groups()));
        StringJoiner formula = new StringJoiner(conjunctive ? " and " : " or ").setEmptyValue("it has no triggers");
        for (int group : groups) {
            StringJoiner outcomes = new StringJoiner(conjunctive ? ", or " : ", and ", "[", "]");
            boolean isSettled = false;
            for (Trigger trigger : triggers) {
                if (!isSettled && trigger.groups().contains(group)) {
                    boolean holds = trigger.holds(situation);
                    outcomes.add(trigger.words() + (holds ? ": yes" : ": no"));
                    isSettled = holds == conjunctive;
                }
            }
            formula.add(outcomes.toString());
            if (!isSettled) {
                break;
            }
        }
        return formula.toString();
    }
}
