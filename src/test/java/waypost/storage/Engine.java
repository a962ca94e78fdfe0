package waypost.storage;

import waypost.testkit.Nodes;
import waypost.testkit.Postgres;

/** The kinds of database that the storage tests run on. */
public enum Engine {
    H2,
    SHARED_H2,
    POSTGRESQL;

    /** A new database with no tables. */
    public DatabaseUrl create() {
        if (this == POSTGRESQL) {
            return new DatabaseUrl(Postgres.shared().newDatabase());
        }
        DatabaseUrl file = DatabaseUrl.embedded(Nodes.folder("database"), "waypost");
        return this == H2 ? file : new DatabaseUrl(file.text() + ";AUTO_SERVER=TRUE");
    }
}
