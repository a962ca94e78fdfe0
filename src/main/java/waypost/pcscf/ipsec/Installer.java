package waypost.pcscf.ipsec;

import java.io.IOException;
import java.util.List;

/** Puts associations where they take effect. Its methods block, so they run on a thread of their own. */
interface Installer {
    /**
     * Gets ready to protect these ports.
     *
     * @throws IOException saying why associations cannot be installed here
     */
    void open(List<Integer> ports) throws IOException;

    void install(Association association, SessionKeys keys) throws IOException;

    void remove(Association association) throws IOException;

    /** Associations stay, so that registered phones are still served after a restart. */
    void close(List<Integer> ports) throws IOException;
}
