package waypost.provisioning;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import waypost.hss.Subscribers;

/** What has been read from one file: its subscribers, where each stood, and what was wrong. */
final class Batch {
    private static final int MOST_PROBLEMS = 1000;

    private final List<Subscribers.Entry> entries = new ArrayList<>();
    private final List<Place> places = new ArrayList<>();
    private final List<ImportReport.Problem> problems = new ArrayList<>();
    private final Set<String> warnings = new LinkedHashSet<>();
    private String format = "unknown";
    private int rows;

    /** @param columns gives the file's name for a field of a draft */
    private record Place(int line, UnaryOperator<String> columns) {}

    void format(String words) {
        format = words;
    }

    /** Takes one row, or the fault that reading it throws. */
    void add(int line, UnaryOperator<String> columns, Supplier<Subscribers.Entry> row) {
        rows++;
        try {
            entries.add(row.get());
            places.add(new Place(line, columns));
        } catch (BadInput e) {
            refuse(e);
        }
    }

    void refuse(BadInput fault) {
        problems.add(fault.problem());
    }

    void warn(String sentence) {
        warnings.add(sentence);
    }

    /** Stores the batch if all of it is good. Otherwise the good rows are still checked, to report every fault at once. */
    ImportReport storeIn(Subscribers subscribers, boolean dryRun, Progress progress) {
        if (rows == 0 && problems.isEmpty()) {
            refuse(new BadInput(0, "", "The file holds no subscribers."));
        }
        progress.update(0, rows);
        Subscribers.Outcome outcome =
                subscribers.putAll(entries, dryRun || !problems.isEmpty(), written -> progress.update(written, rows));
        outcome.faults().forEach((index, fault) -> {
            Place place = places.get(index);
            refuse(new BadInput(
                    place.line(), place.columns().apply(fault.field()), String.valueOf(fault.getMessage())));
        });
        boolean isGood = problems.isEmpty();
        return new ImportReport(
                format,
                dryRun,
                rows,
                isGood ? outcome.created() : 0,
                isGood ? outcome.replaced() : 0,
                problems.size(),
                problems.stream()
                        .sorted(Comparator.comparingInt(ImportReport.Problem::line))
                        .limit(MOST_PROBLEMS)
                        .toList(),
                warnings.stream().limit(MOST_PROBLEMS).toList());
    }
}
