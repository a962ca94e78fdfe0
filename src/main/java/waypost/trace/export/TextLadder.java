package waypost.trace.export;

import java.util.List;
import java.util.function.Function;
import waypost.trace.report.Column;
import waypost.trace.report.Step;
import waypost.trace.report.TraceReport;

/** A ladder for a terminal. */
public final class TextLadder {
    private static final int LANE_WIDTH = 24;
    private static final int MARGIN = 10;
    private static final int LEAST_WIDTH = 100;

    private final TraceReport report;
    private final int width;
    private final StringBuilder out = new StringBuilder();

    private TextLadder(TraceReport report) {
        this.report = report;
        this.width = Math.max(LEAST_WIDTH, MARGIN + LANE_WIDTH * report.lanes().size());
    }

    /** The headline, the lanes, and a line for each message and decision. */
    public static String of(TraceReport report) {
        return new TextLadder(report).draw();
    }

    /** Text from SIP with whatever could steer a terminal or break an XML document replaced. */
    public static String printable(String text) {
        return text.replaceAll("[\\p{Cc}\\p{Cs}\\u202a-\\u202e\\u2066-\\u2069\\ufffe\\uffff]", " ");
    }

    private String draw() {
        line(report.summary().headline());
        line("Call-ID " + String.join(", ", report.callIds()));
        report.gaps().forEach(this::line);
        line("");
        heading(Column::title);
        heading(column -> column.lane().address());
        List<Step> steps = report.steps();
        for (Step step : steps) {
            if (step instanceof Step.Message message) {
                arrow(message, Labels.elapsed(steps.get(0), step));
            } else if (step instanceof Step.Decision decision) {
                note(decision);
            }
        }
        return out.toString();
    }

    private void heading(Function<Column, String> part) {
        StringBuilder row = new StringBuilder(" ".repeat(width));
        for (int i = 0; i < report.lanes().size(); i++) {
            String text = Labels.shorten(part.apply(report.lanes().get(i)), LANE_WIDTH - 2);
            put(row, Math.max(0, x(i) - text.length() / 2), text);
        }
        line(row);
    }

    private void arrow(Step.Message message, String time) {
        StringBuilder row = lifelines();
        put(row, Math.max(0, MARGIN - 2 - time.length()), time);
        int from = x(report.columnOf(message.from()));
        int to = x(report.columnOf(message.to()));
        int room = Math.max(Math.abs(to - from), LANE_WIDTH) - 1;
        String label = " " + Labels.of(message, room - 4) + " ";
        if (from == to) {
            put(row, from + 1, "<)" + label);
        } else {
            int left = Math.min(from, to) + 1;
            put(row, left, from < to ? "-".repeat(room - 1) + ">" : "<" + "-".repeat(room - 1));
            put(row, left + (room - label.length()) / 2, label);
        }
        line(row);
    }

    private void note(Step.Decision decision) {
        int start = x(report.columnOf(decision.lane()));
        String mark = decision.failed() ? "! " : "* ";
        for (String text : Labels.wrap(decision.sentence(), Math.max(2 * LANE_WIDTH, width - start - 2))) {
            StringBuilder row = lifelines();
            put(row, start, mark + text + " ");
            line(row);
            mark = "| ";
        }
    }

    private StringBuilder lifelines() {
        StringBuilder row = new StringBuilder(" ".repeat(width));
        for (int i = 0; i < report.lanes().size(); i++) {
            row.setCharAt(x(i), '|');
        }
        return row;
    }

    private static int x(int column) {
        return MARGIN + LANE_WIDTH * column;
    }

    private static void put(StringBuilder row, int start, String text) {
        row.replace(start, start + text.length(), text);
    }

    private void line(CharSequence text) {
        out.append(printable(text.toString()).stripTrailing()).append('\n');
    }
}
