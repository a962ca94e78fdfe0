package waypost.provisioning;

/** Hears how far an import has come, on the importing thread. */
@FunctionalInterface
public interface Progress {
    Progress IGNORED = (done, total) -> {};

    void update(int done, int total);
}
