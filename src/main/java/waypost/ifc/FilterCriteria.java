package waypost.ifc;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/**
 * The criteria of one service profile, in order of priority.
 *
 * @param sharedSets ids of sets that the S-CSCF holds, whose criteria apply too
 */
public record FilterCriteria(List<Criterion> criteria, List<Integer> sharedSets) {
    public static final FilterCriteria NONE = new FilterCriteria(List.of(), List.of());

    public FilterCriteria {
        criteria = criteria.stream()
                .sorted(Comparator.comparingInt(Criterion::priority))
                .toList();
        sharedSets = List.copyOf(sharedSets);
    }

    /** These criteria merged with those of their shared sets. An id that is not given stays in {@code sharedSets}. */
    public FilterCriteria resolved(Map<Integer, FilterCriteria> sets) {
        if (sharedSets.isEmpty()) {
            return this;
        }
        List<Criterion> merged = new ArrayList<>(criteria);
        List<Integer> missing = new ArrayList<>();
        for (int id : sharedSets) {
            FilterCriteria set = sets.get(id);
            if (set == null) {
                missing.add(id);
            } else {
                merged.addAll(set.criteria());
            }
        }
        return new FilterCriteria(merged, missing);
    }
}
