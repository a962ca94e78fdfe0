package waypost.server.apps.container;

import java.lang.annotation.Annotation;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Locale;
import java.util.Map;
import javax.annotation.PostConstruct;
import javax.annotation.PreDestroy;
import javax.annotation.Resource;
import javax.naming.InitialContext;
import javax.naming.NameNotFoundException;
import javax.naming.NamingException;
import org.apache.tomcat.InstanceManager;
import org.jspecify.annotations.Nullable;

/**
 * Makes the application's servlets, filters and listeners, SIP and HTTP alike. Tomcat's own finds a {@code @Resource} by
 * name alone, where JSR 289 18.2 goes by type.
 */
final class Injector implements InstanceManager {
    private final Map<Class<?>, Object> byType;

    Injector(Map<Class<?>, Object> byType) {
        this.byType = byType;
    }

    @Override
    public Object newInstance(String className)
            throws ClassNotFoundException, InstantiationException, NoSuchMethodException, IllegalAccessException,
                    InvocationTargetException, NamingException {
        return newInstance(className, Thread.currentThread().getContextClassLoader());
    }

    @Override
    public Object newInstance(String className, ClassLoader loader)
            throws ClassNotFoundException, InstantiationException, NoSuchMethodException, IllegalAccessException,
                    InvocationTargetException, NamingException {
        return newInstance(loader.loadClass(className));
    }

    @Override
    public Object newInstance(Class<?> type)
            throws InstantiationException, NoSuchMethodException, IllegalAccessException, InvocationTargetException,
                    NamingException {
        Constructor<?> constructor = type.getDeclaredConstructor();
        constructor.setAccessible(true);
        Object instance = constructor.newInstance();
        newInstance(instance);
        return instance;
    }

    @Override
    public void newInstance(Object instance) throws IllegalAccessException, InvocationTargetException, NamingException {
        for (Class<?> type : lineageOf(instance)) {
            for (Field field : type.getDeclaredFields()) {
                Object value = valueOf(field.getAnnotation(Resource.class), field.getType(), type, field.getName());
                if (value != null) {
                    field.setAccessible(true);
                    field.set(instance, value);
                }
            }
            for (Method setter : type.getDeclaredMethods()) {
                if (setter.getParameterCount() == 1 && setter.getName().matches("set.+")) {
                    inject(instance, setter);
                }
            }
        }
        call(PostConstruct.class, instance);
    }

    private void inject(Object instance, Method setter)
            throws IllegalAccessException, InvocationTargetException, NamingException {
        String name = setter.getName();
        String property = name.substring(3, 4).toLowerCase(Locale.ROOT) + name.substring(4);
        Object value = valueOf(
                setter.getAnnotation(Resource.class),
                setter.getParameterTypes()[0],
                setter.getDeclaringClass(),
                property);
        if (value != null) {
            setter.setAccessible(true);
            setter.invoke(instance, value);
        }
    }

    @SuppressWarnings("BanJNDI") // The name is a constant of the WAR's own code, and stays within java:.
    private @Nullable Object valueOf(@Nullable Resource resource, Class<?> wanted, Class<?> owner, String property)
            throws NamingException {
        if (resource == null) {
            return null;
        }
        for (Map.Entry<Class<?>, Object> known : byType.entrySet()) {
            if (known.getKey().isAssignableFrom(wanted) && wanted.isInstance(known.getValue())) {
                return known.getValue();
            }
        }
        String name = resource.name().isEmpty() ? owner.getName() + "/" + property : resource.name();
        try {
            return InitialContext.doLookup(name.startsWith("java:") ? name : "java:comp/env/" + name);
        } catch (NameNotFoundException e) {
            // An env-entry that has no value leaves the field as it is.
            if (wanted.isPrimitive() || wanted.getPackageName().equals("java.lang")) {
                return null;
            }
            throw e;
        }
    }

    @Override
    public void destroyInstance(Object instance) {
        try {
            call(PreDestroy.class, instance);
        } catch (IllegalAccessException | InvocationTargetException e) {
            throw new IllegalStateException("The @PreDestroy method of " + instance.getClass() + " failed", e);
        }
    }

    private static void call(Class<? extends Annotation> mark, Object instance)
            throws IllegalAccessException, InvocationTargetException {
        for (Class<?> type : lineageOf(instance)) {
            for (Method method : type.getDeclaredMethods()) {
                if (method.isAnnotationPresent(mark)) {
                    method.setAccessible(true);
                    method.invoke(instance);
                }
            }
        }
    }

    /** The superclasses first. */
    private static Iterable<Class<?>> lineageOf(Object instance) {
        Deque<Class<?>> lineage = new ArrayDeque<>();
        for (Class<?> type = instance.getClass(); type != null; type = type.getSuperclass()) {
            lineage.push(type);
        }
        return lineage;
    }
}
