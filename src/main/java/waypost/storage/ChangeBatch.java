package waypost.storage;

import java.sql.PreparedStatement;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.hibernate.StatelessSession;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.persister.entity.EntityPersister;
import org.jspecify.annotations.Nullable;

/** Gathers changes, and sends those of one table to the database together. Each table sees its own in order. */
final class ChangeBatch {
    private final StatelessSession session;
    private final Notices notices;
    private final Map<Class<?>, List<Object>> puts = new LinkedHashMap<>();
    private final Map<Class<?>, List<Object>> removals = new LinkedHashMap<>();
    private final List<Change.Notice> unsent = new ArrayList<>();

    ChangeBatch(StatelessSession session, Notices notices) {
        this.session = session;
        this.notices = notices;
    }

    void add(Change change) {
        if (change instanceof Change.Put put) {
            Class<?> type = put.entity().getClass();
            delete(type, removals.remove(type));
            puts.computeIfAbsent(type, none -> new ArrayList<>()).add(put.entity());
        } else if (change instanceof Change.Remove remove) {
            upsert(puts.remove(remove.type()));
            removals.computeIfAbsent(remove.type(), none -> new ArrayList<>()).add(remove.id());
        } else {
            unsent.add((Change.Notice) change);
        }
    }

    void flush() {
        puts.values().forEach(this::upsert);
        removals.forEach(this::delete);
        notices.send(session, unsent);
        puts.clear();
        removals.clear();
        unsent.clear();
    }

    private void upsert(@Nullable List<Object> entities) {
        if (entities != null) {
            session.upsertMultiple(entities);
        }
    }

    /** Hibernate deletes only an entity that it has loaded, and fails if the row is gone. */
    private void delete(Class<?> type, @Nullable List<Object> ids) {
        if (ids == null) {
            return;
        }
        EntityPersister table = session.getFactory()
                .unwrap(SessionFactoryImplementor.class)
                .getMappingMetamodel()
                .getEntityDescriptor(type);
        String sql =
                "delete from " + table.getRootTableName() + " where " + table.getIdentifierColumnNames()[0] + " = ?";
        session.doWork(connection -> {
            try (PreparedStatement statement = connection.prepareStatement(sql)) {
                for (Object id : ids) {
                    statement.setObject(1, id);
                    statement.addBatch();
                }
                statement.executeBatch();
            }
        });
    }
}
