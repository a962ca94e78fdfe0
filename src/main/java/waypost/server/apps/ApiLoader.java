package waypost.server.apps;

import java.io.IOException;
import java.net.URL;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The parent of a WAR's class loader. It shows the JDK and what a stock Restcomm offers, and hides Waypost and its
 * libraries, so that a WAR may bring any version of those.
 */
final class ApiLoader extends ClassLoader {
    private static final List<String> SHOWN = List.of(
            "javax/",
            "gov/nist/",
            "org/mobicents/",
            "org/apache/catalina/",
            "org/apache/naming/",
            "org/apache/tomcat/",
            "org/apache/juli/",
            "org/apache/log4j/",
            "com/sun/mail/",
            "com/sun/activation/",
            "META-INF/mailcap",
            "META-INF/javamail.");

    static {
        registerAsParallelCapable();
    }

    private final ClassLoader container;

    ApiLoader(ClassLoader container) {
        super(getPlatformClassLoader());
        this.container = container;
    }

    private static boolean isShown(String path) {
        return SHOWN.stream().anyMatch(path::startsWith);
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
        if (!isShown(name.replace('.', '/'))) {
            throw new ClassNotFoundException(name);
        }
        return container.loadClass(name);
    }

    @Override
    protected @Nullable URL findResource(String path) {
        return isShown(path) ? container.getResource(path) : null;
    }

    @Override
    protected Enumeration<URL> findResources(String path) throws IOException {
        return isShown(path) ? container.getResources(path) : Collections.emptyEnumeration();
    }
}
