package waypost.provisioning;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import waypost.hss.Subscriber;
import waypost.hss.Subscribers;
import waypost.hss.store.TestHss;
import waypost.storage.Storage;
import waypost.storage.TestDatabases;

/** An importer on an HSS that is empty before each test. */
abstract class Importing {
    static Storage database;
    static TestHss test;
    static Subscribers subscribers;
    static Importer importer;

    @BeforeAll
    static void open() {
        database = TestDatabases.inMemory();
        test = TestHss.on(database);
        subscribers = test.subscribers();
        importer = new Importer(subscribers, TestHss.IDENTITIES);
    }

    @AfterAll
    static void close() {
        database.close();
    }

    @BeforeEach
    void startEmpty() {
        everyone().forEach(subscriber -> subscribers.delete(subscriber.privateId()));
    }

    static List<Subscriber> everyone() {
        return subscribers.search("", 0, 100).items();
    }

    static ImportReport imported(String text) {
        return importer.run(text.getBytes(UTF_8), false, Progress.IGNORED);
    }
}
