package waypost.server.apps;

import java.net.InetSocketAddress;
import java.util.List;
import org.apache.catalina.Host;

/** The container of one application. A {@link ContainerLoader} makes it, so no type of Restcomm's may stand here. */
public interface Container extends AutoCloseable {
    /** The application's {@code app-name}. */
    String name();

    /** Opens the container's SIP port. Until {@link #start} returns, it refuses new requests. */
    InetSocketAddress listen(NodeLink node);

    /** Runs the application's listeners and servlets, with its web side under this path. */
    void start(Host web, String path);

    List<String> servletNames();

    boolean hasWebPages();

    int sessionCount();

    @Override
    void close();
}
