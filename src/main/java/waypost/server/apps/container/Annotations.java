package waypost.server.apps.container;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.annotation.SipApplication;
import javax.servlet.sip.annotation.SipApplicationKey;
import javax.servlet.sip.annotation.SipListener;
import javax.servlet.sip.annotation.SipServlet;
import waypost.server.apps.DeploymentException;

/** The annotations of JSR 289 18.2 in a WAR's classes and jars. No class is initialized. */
final class Annotations {
    /** A class, or a method of it, that says that it belongs to an application; to any, if that is empty. */
    private record Found<T>(String application, T component) {}

    private final List<SipApplication> applications = new ArrayList<>();
    private final List<Found<Descriptor.Servlet>> servlets = new ArrayList<>();
    private final List<Found<String>> listeners = new ArrayList<>();
    private final List<Found<Map.Entry<String, String>>> keyMethods = new ArrayList<>();

    private Annotations() {}

    static Annotations scan(Path folder, ClassLoader api) {
        Annotations found = new Annotations();
        try {
            Path classes = folder.resolve("WEB-INF/classes");
            List<URL> classPath = new ArrayList<>(List.of(classes.toUri().toURL()));
            List<String> names = new ArrayList<>(annotatedUnder(classes));
            for (Path jar : filesUnder(folder.resolve("WEB-INF/lib"), ".jar")) {
                classPath.add(jar.toUri().toURL());
                names.addAll(annotatedIn(jar));
            }
            try (URLClassLoader loader = new URLClassLoader(classPath.toArray(URL[]::new), api)) {
                names.forEach(name -> found.inspect(name, loader));
            }
        } catch (IOException e) {
            throw new DeploymentException("Its classes cannot be read", e);
        }
        return found;
    }

    private static List<String> annotatedIn(Path jar) {
        try (FileSystem archive = FileSystems.newFileSystem(jar)) {
            return annotatedUnder(archive.getPath("/"));
        } catch (IOException e) {
            throw new DeploymentException("WEB-INF/lib/" + jar.getFileName() + " cannot be read", e);
        }
    }

    /** Loading every class would fail on the optional parts of libraries, so the bytes are searched first. */
    private static List<String> annotatedUnder(Path root) throws IOException {
        List<String> names = new ArrayList<>();
        for (Path file : filesUnder(root, ".class")) {
            String code = Files.readString(file, ISO_8859_1);
            String path = root.relativize(file).toString();
            if (code.contains("Ljavax/servlet/sip/annotation/")
                    && code.contains("RuntimeVisibleAnnotations")
                    && !path.startsWith("META-INF")) {
                names.add(path.replaceFirst("\\.class$", "").replace('/', '.'));
            }
        }
        return names;
    }

    private static List<Path> filesUnder(Path root, String extension) throws IOException {
        if (Files.notExists(root)) {
            return List.of();
        }
        try (Stream<Path> files = Files.walk(root)) {
            return files.filter(file -> file.toString().endsWith(extension))
                    .sorted()
                    .toList();
        }
    }

    private void inspect(String name, ClassLoader loader) {
        try {
            Class<?> type = Class.forName(name, false, loader);
            applications.addAll(List.of(type.getAnnotationsByType(SipApplication.class)));
            for (SipServlet servlet : type.getAnnotationsByType(SipServlet.class)) {
                String called = servlet.name().isEmpty() ? type.getSimpleName() : servlet.name();
                servlets.add(new Found<>(
                        servlet.applicationName(),
                        new Descriptor.Servlet(called, name, Map.of(), servlet.loadOnStartup())));
            }
            for (SipListener listener : type.getAnnotationsByType(SipListener.class)) {
                listeners.add(new Found<>(listener.applicationName(), name));
            }
            for (Method method : type.getDeclaredMethods()) {
                for (SipApplicationKey key : method.getAnnotationsByType(SipApplicationKey.class)) {
                    requireKeySignature(method);
                    keyMethods.add(new Found<>(key.applicationName(), Map.entry(name, method.getName())));
                }
            }
        } catch (ClassNotFoundException | LinkageError e) {
            throw new DeploymentException(name + " cannot be loaded", e);
        }
    }

    private static void requireKeySignature(Method method) {
        if (!Modifier.isStatic(method.getModifiers())
                || method.getReturnType() != String.class
                || !List.of(method.getParameterTypes()).equals(List.of(SipServletRequest.class))) {
            throw new DeploymentException("The @SipApplicationKey method " + method.getName()
                    + " must be static, take a SipServletRequest and return a String.");
        }
    }

    void describeApplication(Descriptor into) {
        if (applications.size() > 1) {
            throw new DeploymentException("It has more than one @SipApplication.");
        }
        servlets.stream()
                .map(Found::application)
                .filter(name -> !name.isEmpty())
                .findFirst()
                .ifPresent(name -> into.name = name);
        for (SipApplication application : applications) {
            into.name = application.name().isEmpty() ? into.name : application.name();
            into.mainServlet = application.mainServlet();
            into.sessionMinutes = application.sessionTimeout();
            into.proxySeconds = application.proxyTimeout();
        }
    }

    void addComponents(Descriptor into) {
        for (Descriptor.Servlet servlet : belongingTo(into.name, servlets)) {
            boolean isDeclared = into.servlets.values().stream()
                    .anyMatch(declared -> declared.className().equals(servlet.className()));
            if (!isDeclared || servlet.name().equals(into.mainServlet)) {
                into.servlets.putIfAbsent(servlet.name(), servlet);
            }
        }
        into.listeners.addAll(belongingTo(into.name, listeners));
        for (Map.Entry<String, String> method : belongingTo(into.name, keyMethods)) {
            if (into.keyMethod != null) {
                throw new DeploymentException("It has more than one @SipApplicationKey.");
            }
            into.keyMethod = method;
        }
    }

    private static <T> List<T> belongingTo(String name, List<Found<T>> found) {
        return found.stream()
                .filter(each ->
                        each.application().isEmpty() || each.application().equals(name))
                .map(Found::component)
                .toList();
    }
}
