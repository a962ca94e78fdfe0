package waypost.provisioning;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import waypost.hss.SubscriberDraft;
import waypost.hss.Subscribers;
import waypost.identity.Identities;
import waypost.identity.Imsi;

/**
 * What has been read from one file: its subscribers, where each stood, and what was wrong. Once the heap could not hold
 * the result, subscribers are only counted.
 */
final class Batch {
    private static final int MOST_PROBLEMS = 1000;
    private static final int LONGEST_SENTENCE = 1000;
    private static final Comparator<ImportReport.Problem> BY_LINE = Comparator.comparingInt(ImportReport.Problem::line);

    private final HeapBudget heap = new HeapBudget();
    private final List<Subscribers.Entry> entries = new ArrayList<>();
    private final List<Place> places = new ArrayList<>();
    private final Map<String, String> criteria = new HashMap<>();
    private final Queue<ImportReport.Problem> firstProblems = new PriorityQueue<>(BY_LINE.reversed());
    private final Set<String> warnings = new LinkedHashSet<>();
    private @Nullable Format format;
    private int problemCount;
    private int rows;

    /** @param columns gives the file's name for a field of a draft */
    private record Place(int line, UnaryOperator<String> columns) {}

    HeapBudget heap() {
        return heap;
    }

    void format(Format found) {
        format = found;
    }

    /** Takes one row, or the fault that reading it throws. A row that is null is left out. */
    void add(int line, UnaryOperator<String> columns, Supplier<Subscribers.@Nullable Entry> row) {
        try {
            Subscribers.Entry entry = row.get();
            if (entry == null) {
                return;
            }
            heap.add(entry);
            if (!heap.isExceeded()) {
                entries.add(entry);
                places.add(new Place(line, columns));
            }
        } catch (BadInput e) {
            refuse(e);
        }
        rows++;
    }

    /** One copy of the filter criteria for all the subscribers who have that text. */
    @Nullable
    String shared(@Nullable String xml) {
        if (xml == null || criteria.containsKey(xml)) {
            return criteria.get(xml);
        }
        heap.addPatterns(xml);
        if (!heap.isExceeded()) {
            criteria.put(xml, xml);
        }
        return xml;
    }

    void refuse(BadInput fault) {
        problemCount++;
        ImportReport.Problem problem = fault.problem();
        if (firstProblems.size() < MOST_PROBLEMS || BY_LINE.compare(problem, firstProblems.element()) < 0) {
            firstProblems.add(new ImportReport.Problem(problem.line(), problem.column(), shown(problem.message())));
        }
        if (firstProblems.size() > MOST_PROBLEMS) {
            firstProblems.remove();
        }
    }

    void warn(String sentence) {
        if (warnings.size() < MOST_PROBLEMS && !warnings.contains(sentence)) {
            warnings.add(shown(sentence));
        }
    }

    /** A SIM list has a warning of its own. */
    private void warnOfPhone(Subscribers.Entry entry, int line, Identities identities) {
        SubscriberDraft draft = entry.draft();
        boolean isService = Objects.requireNonNullElse(draft.service(), false)
                || !Objects.requireNonNullElse(draft.applicationServer(), "").isEmpty();
        if (draft.publicIds() != null
                && !isService
                && Imsi.temporaryIdOf(entry.privateId()).isEmpty()) {
            new PhoneSettings(identities, entry.privateId(), draft.publicIds())
                    .warnings()
                    .forEach(warning -> warn("Line " + line + ": " + warning));
        }
    }

    private static String shown(String sentence) {
        String safe = Redaction.withoutKeys(sentence);
        return safe.length() > LONGEST_SENTENCE ? safe.substring(0, LONGEST_SENTENCE) + "..." : safe;
    }

    /** Stores the batch if all of it is good. Otherwise the good rows are still checked, to report every fault at once. */
    ImportReport storeIn(Subscribers subscribers, Identities identities, boolean dryRun, Progress progress) {
        if (heap.isExceeded()) {
            entries.clear();
            refuse(heap.refusal());
        } else if (rows == 0 && problemCount == 0) {
            refuse(new BadInput(0, "", "The file holds no subscribers."));
        }
        progress.update(0, rows);
        Subscribers.Outcome outcome =
                subscribers.putAll(entries, dryRun || problemCount > 0, written -> progress.update(written, rows));
        outcome.faults().forEach((index, fault) -> {
            Place place = places.get(index);
            refuse(new BadInput(
                    place.line(),
                    place.columns().apply(fault.field()),
                    Redaction.of(fault, entries.get(index), identities)));
        });
        boolean isGood = problemCount == 0;
        for (int i = 0; isGood && i < entries.size(); i++) {
            warnOfPhone(entries.get(i), places.get(i).line(), identities);
        }
        return new ImportReport(
                format == null ? "unknown" : format.words(),
                dryRun,
                rows,
                isGood ? outcome.created() : 0,
                isGood ? outcome.replaced() : 0,
                problemCount,
                firstProblems.stream().sorted(BY_LINE).toList(),
                List.copyOf(warnings));
    }
}
