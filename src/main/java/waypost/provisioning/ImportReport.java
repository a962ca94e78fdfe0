package waypost.provisioning;

import java.util.List;

/**
 * What an import did, or in a dry run would do. If it has problems, nothing was stored.
 *
 * @param format what the file was taken for, in words
 * @param problems the first thousand, in the order of the file
 * @param warnings what was assumed or left out
 */
public record ImportReport(
        String format,
        boolean dryRun,
        int rows,
        int created,
        int replaced,
        int problemCount,
        List<Problem> problems,
        List<String> warnings) {
    /**
     * One fault of the file.
     *
     * @param line counted from 1; 0 for the whole file
     * @param column as the file's header spells it, or empty
     */
    public record Problem(int line, String column, String message) {}

    public boolean isAccepted() {
        return problemCount == 0;
    }
}
