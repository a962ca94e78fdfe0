package waypost.storage;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.io.SerializedString;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A database's rows as JSON, the same from H2 and from PostgreSQL: an object with the schema version, then for each
 * table an object with its columns and an array for each row.
 */
final class Dump {
    private static final ObjectMapper JSON = new ObjectMapper().disable(SerializationFeature.FLUSH_AFTER_WRITE_VALUE);
    private static final Pattern NAME = Pattern.compile("[a-z][a-z0-9_]*");
    private static final String HISTORY = "flyway_schema_history";
    private static final int BATCH = 1000;

    private final MappingIterator<JsonNode> items;
    private final int version;

    /** Starts to read a dump. */
    Dump(InputStream in) throws IOException {
        items = JSON.readerFor(JsonNode.class).readValues(in);
        version = items.hasNextValue() ? items.nextValue().path("schema").asInt() : 0;
        if (version < 1) {
            throw new IOException("it names no schema version");
        }
    }

    int version() {
        return version;
    }

    /** Writes every table as it stood at one moment, while others go on writing. */
    static void write(Connection connection, boolean isPostgres, OutputStream out) throws SQLException, IOException {
        connection.setTransactionIsolation(
                isPostgres ? Connection.TRANSACTION_REPEATABLE_READ : Connection.TRANSACTION_SERIALIZABLE);
        connection.setAutoCommit(false);
        try (JsonGenerator json = JSON.createGenerator(out)
                        .disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET)
                        .setRootValueSeparator(new SerializedString("\n"));
                Statement statement = connection.createStatement()) {
            List<String> tables = tables(connection);
            if (!tables.contains("subscriber")) {
                throw new SQLException("it has no Waypost tables");
            }
            try (ResultSet newest =
                    statement.executeQuery("select max(cast(\"version\" as integer)) from \"" + HISTORY + "\"")) {
                newest.next();
                json.writeObject(Map.of("schema", newest.getInt(1)));
            }
            statement.setFetchSize(BATCH);
            for (String table : tables) {
                try (ResultSet rows = statement.executeQuery("select * from " + table)) {
                    write(table, rows, json);
                }
            }
        }
        connection.rollback();
    }

    private static void write(String table, ResultSet rows, JsonGenerator json) throws SQLException, IOException {
        List<String> columns = new ArrayList<>();
        for (int i = 1; i <= rows.getMetaData().getColumnCount(); i++) {
            columns.add(rows.getMetaData().getColumnName(i).toLowerCase(Locale.ROOT));
        }

        json.writeObject(Map.of("table", table, "columns", columns));
        while (rows.next()) {

            json.writeStartArray();
            for (int i = 1; i <= columns.size(); i++) {
                json.writeObject(rows.getObject(i));
            }
            json.writeEndArray();
        }
    }

    /** Those that hold state. What nodes tell each other is of no use later. */
    static List<String> tables(Connection connection) throws SQLException {
        List<String> tables = new ArrayList<>();
        try (ResultSet found =
                connection.getMetaData().getTables(null, connection.getSchema(), "%", new String[] {"TABLE"})) {
            while (found.next()) {
                tables.add(found.getString("TABLE_NAME").toLowerCase(Locale.ROOT));
            }
        }
        tables.removeIf(table -> HISTORY.equals(table) || table.startsWith("node_"));
        return tables;
    }

    /** Replaces the rows of a database of this dump's version. The caller commits. */
    void loadInto(Connection connection) throws SQLException, IOException {
        connection.setAutoCommit(false);
        JsonNode table = next();
        while (table != null) {
            table = load(connection, table);
        }
    }

    /** Returns what follows the table's rows. */
    private @Nullable JsonNode load(Connection connection, JsonNode head) throws SQLException, IOException {
        String table = name(head.path("table"));
        List<String> columns = new ArrayList<>();
        for (JsonNode column : head.path("columns")) {
            columns.add(name(column));
        }
        String list = String.join(", ", columns);
        String marks = String.join(", ", Collections.nCopies(columns.size(), "?"));
        try (Statement statement = connection.createStatement();
                PreparedStatement insert = connection.prepareStatement(
                        "insert into " + table + " (" + list + ") values (" + marks + ")")) {
            statement.execute("delete from " + table);
            int[] types = new int[columns.size()];
            try (ResultSet none = statement.executeQuery("select " + list + " from " + table)) {
                for (int i = 0; i < types.length; i++) {
                    types[i] = none.getMetaData().getColumnType(i + 1);
                }
            }
            JsonNode item = next();
            for (int count = 1; item != null && item.isArray(); count++) {
                for (int i = 0; i < types.length; i++) {
                    insert.setObject(i + 1, value(item.path(i), types[i]));
                }
                insert.addBatch();
                if (count % BATCH == 0) {
                    insert.executeBatch();
                }
                item = next();
            }
            insert.executeBatch();
            return item;
        }
    }

    private static @Nullable Object value(JsonNode cell, int type) throws IOException {
        if (cell.isTextual()) {
            return type == Types.BINARY || type == Types.VARBINARY ? cell.binaryValue() : cell.textValue();
        }
        return cell.isBoolean() ? Boolean.valueOf(cell.booleanValue()) : cell.numberValue();
    }

    private @Nullable JsonNode next() throws IOException {
        return items.hasNextValue() ? items.nextValue() : null;
    }

    private static String name(JsonNode name) throws IOException {
        if (!NAME.matcher(name.asText()).matches()) {
            throw new IOException("it names a table or column that Waypost never had");
        }
        return name.asText();
    }
}
