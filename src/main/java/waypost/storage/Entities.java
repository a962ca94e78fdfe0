package waypost.storage;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.hibernate.SessionFactory;
import org.hibernate.boot.MetadataSources;
import org.hibernate.boot.registry.StandardServiceRegistryBuilder;
import org.hibernate.bytecode.internal.none.BytecodeProviderImpl;
import org.hibernate.bytecode.spi.BytecodeProvider;
import org.hibernate.cfg.AvailableSettings;
import org.hibernate.resource.jdbc.spi.StatementInspector;

/** Starts Hibernate on the entities that {@code db/entities} lists, with nothing scanned. */
final class Entities {
    private static final List<String> PARTS =
            List.of("hss", "scscf", "pcscf", "dialog", "events", "presence", "sms", "admin");

    private static final Pattern SIZED_CAST = Pattern.compile("( as var(?:char|binary))\\(\\d+\\)");

    private Entities() {}

    static SessionFactory start(DataSource pool) {
        MetadataSources sources = new MetadataSources(new StandardServiceRegistryBuilder()
                // Nothing is loaded lazily, and making proxies would slow the start.
                .addService(BytecodeProvider.class, new BytecodeProviderImpl())
                .applySetting(AvailableSettings.JAKARTA_NON_JTA_DATASOURCE, pool)
                .applySetting(AvailableSettings.CONNECTION_PROVIDER_DISABLES_AUTOCOMMIT, true)
                .applySetting(AvailableSettings.XML_MAPPING_ENABLED, false)
                .applySetting(AvailableSettings.JAKARTA_VALIDATION_MODE, "none")
                .applySetting(AvailableSettings.USE_SECOND_LEVEL_CACHE, false)
                .applySetting(AvailableSettings.QUERY_STARTUP_CHECKING, false)
                .applySetting(AvailableSettings.STATIC_METAMODEL_POPULATION, "disabled")
                .applySetting(AvailableSettings.LOG_JDBC_WARNINGS, false)
                .applySetting(AvailableSettings.STATEMENT_INSPECTOR, (StatementInspector) Entities::withoutLengths)
                .build());
        PARTS.stream().flatMap(Entities::classNames).map(Entities::load).forEach(sources::addAnnotatedClass);
        return sources.buildMetadata().buildSessionFactory();
    }

    /** Hibernate's upsert casts each value to its mapped length, 255 by default, which cuts it short without a word. */
    private static String withoutLengths(String sql) {
        return sql.startsWith("merge") ? SIZED_CAST.matcher(sql).replaceAll("$1") : sql;
    }

    private static Stream<String> classNames(String part) {
        try (InputStream list = Entities.class.getResourceAsStream("/db/entities/" + part + ".txt")) {
            return list == null
                    ? Stream.empty()
                    : new String(list.readAllBytes(), UTF_8)
                            .lines()
                            .map(String::strip)
                            .filter(line -> !line.isEmpty());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Class<?> load(String name) {
        try {
            return Class.forName(name);
        } catch (ClassNotFoundException e) {
            throw new IllegalStateException("db/entities lists " + name + ", which does not exist", e);
        }
    }
}
