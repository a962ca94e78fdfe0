package waypost.server.apps;

import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.InvocationTargetException;
import java.nio.file.Path;
import java.util.List;
import waypost.server.host.NoUsageReport;

/**
 * Loads a copy of Restcomm and JAIN-SIP for one application. Both find their host and their settings in static fields,
 * so the node and each application need classes of their own.
 */
final class ContainerLoader extends ClassLoader {
    private static final String OWN_PACKAGE = "waypost.server.apps.container.";
    private static final List<String> COPIED = List.of(
            "javax.servlet.sip.",
            "javax.sip.",
            "gov.nist.",
            "org.mobicents.",
            "org.restcomm.",
            NoUsageReport.class.getName(),
            OWN_PACKAGE);

    static {
        registerAsParallelCapable();
    }

    private ContainerLoader() {
        super(ContainerLoader.class.getClassLoader());
    }

    /** Reads an unpacked WAR into a new container. None of the WAR's code runs yet. */
    static Container read(Path folder) {
        ContainerLoader loader = new ContainerLoader();
        try {
            return loader.loadClass(OWN_PACKAGE + "RestcommContainer")
                    .asSubclass(Container.class)
                    .getConstructor(Path.class, ClassLoader.class)
                    .newInstance(folder, new ApiLoader(loader));
        } catch (InvocationTargetException e) {
            throw DeploymentException.of("It cannot be read", e);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("The server's jar is damaged", e);
        }
    }

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        if (COPIED.stream().noneMatch(name::startsWith)) {
            return super.loadClass(name, resolve);
        }
        synchronized (getClassLoadingLock(name)) {
            Class<?> loaded = findLoadedClass(name);
            return loaded != null ? loaded : findClass(name);
        }
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
        try (InputStream file = getResourceAsStream(name.replace('.', '/') + ".class")) {
            if (file == null) {
                throw new ClassNotFoundException(name);
            }
            byte[] code = file.readAllBytes();
            return defineClass(name, code, 0, code.length);
        } catch (IOException e) {
            throw new ClassNotFoundException(name, e);
        }
    }
}
