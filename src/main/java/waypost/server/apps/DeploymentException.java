package waypost.server.apps;

import org.jspecify.annotations.Nullable;

/** Says why a WAR cannot run, in a sentence for its author. */
public final class DeploymentException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public DeploymentException(String sentence) {
        super(sentence);
    }

    /** @param what such as "The servlet main did not start" */
    public DeploymentException(String what, Throwable cause) {
        super(what + ": " + inWords(cause) + ".", cause);
    }

    /** The one among the causes, which knows best, or else a new one. */
    public static DeploymentException of(String what, Throwable failure) {
        for (@Nullable Throwable each = failure; each != null; each = each.getCause()) {
            if (each instanceof DeploymentException known) {
                return known;
            }
        }
        return new DeploymentException(what, failure);
    }

    private static String inWords(Throwable failure) {
        Throwable root = failure;
        while (root.getCause() != null) {
            root = root.getCause();
        }
        return root instanceof ClassNotFoundException
                ? "the class " + root.getMessage() + " is not in the WAR"
                : root.toString().replaceFirst("\\.$", "");
    }
}
