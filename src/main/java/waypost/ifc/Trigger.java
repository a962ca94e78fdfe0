package waypost.ifc;

import java.util.List;

/** A service point trigger: a condition, perhaps negated, in one or more groups. */
public record Trigger(Condition condition, boolean negated, List<Integer> groups) {
    public Trigger {
        if (groups.isEmpty()) {
            throw new IllegalArgumentException("a trigger needs a group");
        }
        groups = List.copyOf(groups);
    }

    public boolean holds(Situation situation) {
        return situation.evaluation().holds(condition, situation) != negated;
    }

    public String words() {
        return negated ? "not (" + condition.words() + ")" : condition.words();
    }
}
