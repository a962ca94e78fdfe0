package waypost.container;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Overrides some methods of one of Restcomm's large interfaces, where its own class has made them final. */
final class Overlay implements InvocationHandler {
    private final Object overrides;
    private final @Nullable Object base;
    private final Map<Method, Method> implementations = new HashMap<>();

    private Overlay(Object overrides, @Nullable Object base) {
        this.overrides = overrides;
        this.base = base;
    }

    /** @param base gets the calls for which {@code overrides} declares no method */
    static <T> T of(Class<T> type, Object overrides, @Nullable T base) {
        return type.cast(
                Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, new Overlay(overrides, base)));
    }

    @Override
    public @Nullable Object invoke(Object proxy, Method method, Object @Nullable [] arguments) throws Throwable {
        Method found = implementations.computeIfAbsent(method, this::find);
        try {
            return found.invoke(
                    found.getDeclaringClass() == overrides.getClass()
                            ? overrides
                            : Objects.requireNonNull(base, method.getName()),
                    arguments);
        } catch (InvocationTargetException e) {
            throw Objects.requireNonNullElse(e.getCause(), e);
        }
    }

    private Method find(Method wanted) {
        try {
            Method found = overrides.getClass().getDeclaredMethod(wanted.getName(), wanted.getParameterTypes());
            found.setAccessible(true);
            return found;
        } catch (NoSuchMethodException e) {
            return wanted;
        }
    }
}
