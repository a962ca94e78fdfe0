package waypost.trace.export;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import waypost.trace.Lane;
import waypost.trace.report.Column;
import waypost.trace.report.Step;
import waypost.trace.report.TraceReport;

/**
 * Where everything on a drawn ladder goes, in pixels. A message that is relayed onward stays on one row, as in the
 * charts of TS 24.228.
 */
public record Diagram(int width, int height, List<Lifeline> lifelines, List<Arrow> arrows, List<Note> notes) {
    private static final int ROW = 32;
    private static final int LINE = 16;
    private static final int NOTE_CHARACTERS = 72;
    private static final int NARROW_NOTE_CHARACTERS = 48;
    private static final int NARROW_LABEL_CHARACTERS = 40;
    private static final double CHARACTER = 6.4;
    private static final double LABEL_CHARACTER = 7;

    /** A lane's heading and line. */
    public record Lifeline(int x, String title, String address, Lane.Kind kind, int boxLeft, int boxWidth) {
        public Lifeline(int x, String title, String address, Lane.Kind kind) {
            this(x, title, address, kind, -70, 140);
        }
    }

    /**
     * A message.
     *
     * @param tone {@code request}, {@code provisional}, {@code success}, {@code challenge} or {@code failure}
     * @param time seconds since the start, on the first arrow of a row
     * @param path the line and its head, as SVG path data
     */
    public record Arrow(
            int step,
            String label,
            String description,
            String tone,
            String time,
            int y,
            int left,
            int span,
            int middle,
            String path) {}

    /** A decision, in a box under the lane at {@code x}. */
    public record Note(boolean failed, int x, int y, int left, int span, int height, List<Line> lines) {}

    /** One line of a note, with its baseline from the top of the box. */
    public record Line(int y, String text) {}

    /** With every note. */
    public static Diagram of(TraceReport report) {
        return wide(report, true);
    }

    public static Diagram wide(TraceReport report, boolean withRoutineNotes) {
        return of(report, Geometry.wide(report.lanes().size()), withRoutineNotes);
    }

    /** For a phone's screen. */
    public static Diagram narrow(TraceReport report, boolean withRoutineNotes) {
        return of(report, Geometry.narrow(report.lanes().size()), withRoutineNotes);
    }

    public static long routineNotesIn(TraceReport report) {
        return report.decisions().stream().filter(RoutineNotes::includes).count();
    }

    private static Diagram of(TraceReport report, Geometry geometry, boolean withRoutineNotes) {
        List<Arrow> arrows = new ArrayList<>();
        List<Note> notes = new ArrayList<>();
        List<Step> steps = report.steps().stream()
                .filter(step -> withRoutineNotes || !RoutineNotes.includes(step))
                .toList();
        int y = 4;
        for (int i = 0; i < steps.size(); i++) {
            if (steps.get(i) instanceof Step.Message message) {
                boolean continues = i > 0 && continues(report, steps.get(i - 1), message);
                y += continues ? 0 : ROW;
                arrows.add(arrow(
                        report, geometry, message, y - 8, continues ? "" : Labels.elapsed(steps.get(0), message)));
            } else if (steps.get(i) instanceof Step.Decision decision) {
                Note note = note(decision, geometry.x(report.columnOf(decision.lane())), y + 5, geometry);
                notes.add(note);
                y += note.height + 8;
            }
        }
        List<Lifeline> lifelines = IntStream.range(0, report.lanes().size())
                .mapToObj(i -> lifeline(report.lanes().get(i), geometry.x(i), geometry))
                .toList();
        return new Diagram(geometry.width(), y + 20, lifelines, arrows, notes);
    }

    /** The headline, in lines that fit above the diagram. */
    public List<Line> heading(String headline) {
        return lines(headline, width / 9, 28, 22);
    }

    private static Lifeline lifeline(Column column, int x, Geometry geometry) {
        int box = geometry.headingWidth();
        return new Lifeline(
                x,
                fit(column.title(), box / (geometry.isNarrow() ? 7 : 8)),
                geometry.isNarrow() ? "" : fit(column.lane().address(), 21),
                column.lane().kind(),
                -box / 2,
                box);
    }

    private static boolean continues(TraceReport report, Step previous, Step.Message message) {
        return previous instanceof Step.Message last
                && last.to().equals(message.from())
                && Labels.of(last).equals(Labels.of(message))
                && direction(report, last) * direction(report, message) > 0;
    }

    private static int direction(TraceReport report, Step.Message message) {
        return Integer.signum(report.columnOf(message.to()) - report.columnOf(message.from()));
    }

    /** @param time empty for an arrow that continues a row */
    private static Arrow arrow(TraceReport report, Geometry geometry, Step.Message message, int y, String time) {
        int sender = report.columnOf(message.from());
        int receiver = report.columnOf(message.to());
        int from = geometry.x(sender);
        int to = geometry.x(receiver);
        int back = from < to ? -7 : 7;
        String line = from == to ? "M" + from + " -10h14v10H" + (to + 2) : "M" + from + " 0H" + (to + back / 3);
        int span = from == to ? geometry.pitch() : Math.abs(to - from);
        String description =
                Labels.of(message) + " from " + report.lanes().get(sender).title() + " to "
                        + report.lanes().get(receiver).title();
        int left = Math.min(from, to);
        String label = Labels.of(message, (int) (span / LABEL_CHARACTER));
        // A long arrow's label sits in the first gap, clear of the lifelines that it crosses.
        int middle = from + (from <= to ? 1 : -1) * geometry.pitch() / 2;
        if (geometry.isNarrow()) {
            label = time.isEmpty() ? "" : Labels.of(message, NARROW_LABEL_CHARACTERS);
        }
        int labelWidth = (int) (label.length() * LABEL_CHARACTER) + (geometry.isNarrow() ? 16 : 0);
        return new Arrow(
                message.step(),
                TextLadder.printable(label),
                TextLadder.printable(description),
                tone(message.sip().status()),
                geometry.isNarrow() ? "" : time,
                y,
                left,
                span,
                geometry.leftOf(labelWidth, middle) + labelWidth / 2,
                line + "m" + back + " -4l" + -back + " 4l" + back + " 4");
    }

    private static Note note(Step.Decision decision, int x, int y, Geometry geometry) {
        List<Line> lines = lines(
                decision.sentence(), geometry.isNarrow() ? NARROW_NOTE_CHARACTERS : NOTE_CHARACTERS, LINE + 1, LINE);
        int longest = lines.stream().mapToInt(line -> line.text.length()).max().orElse(0);
        int span = (int) (longest * CHARACTER) + 24;
        int left = geometry.leftOf(span, x);
        return new Note(decision.failed(), x, y, left, span, LINE * lines.size() + 10, lines);
    }

    private static List<Line> lines(String text, int characters, int first, int spacing) {
        List<String> texts = Labels.wrap(text, characters);
        return IntStream.range(0, texts.size())
                .mapToObj(i -> new Line(first + i * spacing, TextLadder.printable(texts.get(i))))
                .toList();
    }

    private static String tone(int status) {
        return switch (status / 100) {
            case 0 -> "request";
            case 1 -> "provisional";
            case 2 -> "success";
            default -> status == 401 || status == 407 ? "challenge" : "failure";
        };
    }

    private static String fit(String text, int characters) {
        return TextLadder.printable(Labels.shorten(text, characters));
    }
}
