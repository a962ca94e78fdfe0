package waypost.server.host;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Implements one of Restcomm's host interfaces by a class that has only the methods that a single, unclustered
 * application needs. The interfaces have well over a hundred between them; any other fails by name.
 */
public final class Adapter implements InvocationHandler {
    private final Object target;
    private final Map<Method, Method> implementations = new ConcurrentHashMap<>();

    private Adapter(Object target) {
        this.target = target;
    }

    public static <T> T of(Class<T> type, Object target) {
        return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, new Adapter(target)));
    }

    @Override
    public @Nullable Object invoke(Object proxy, Method method, Object @Nullable [] arguments) throws Throwable {
        try {
            return implementations.computeIfAbsent(method, this::find).invoke(target, arguments);
        } catch (InvocationTargetException e) {
            throw Objects.requireNonNullElse(e.getCause(), e);
        }
    }

    private Method find(Method wanted) {
        try {
            Method found = target.getClass().getMethod(wanted.getName(), wanted.getParameterTypes());
            found.setAccessible(true);
            return found;
        } catch (NoSuchMethodException e) {
            throw new UnsupportedOperationException("Waypost's server does not supply " + wanted, e);
        }
    }
}
