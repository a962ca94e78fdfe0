package waypost.provisioning;

/** A fault in a file, or in one of its rows. */
final class BadInput extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final transient ImportReport.Problem problem;

    BadInput(int line, String column, String sentence) {
        super(sentence, null, false, false);
        problem = new ImportReport.Problem(line, column, sentence);
    }

    ImportReport.Problem problem() {
        return problem;
    }
}
