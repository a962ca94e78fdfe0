package waypost.hss.store;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.stream.Stream;
import waypost.hss.SubscriberDraft;
import waypost.hss.aka.SimVault;
import waypost.identity.Identities;
import waypost.identity.PublicId;
import waypost.keys.KeyRing;
import waypost.storage.Database;

/** The real HSS for {@code ims.test} on a database of the test's choosing. */
public record TestHss(StoredHss hss, StoredSubscribers subscribers) {
    public static final Identities IDENTITIES = new Identities("ims.test", uri -> false, "", "");
    static final String SECRET = "a secret for the tests";

    public static TestHss on(Database database) {
        return on(database, List.of(SECRET));
    }

    static TestHss on(Database database, List<String> secrets) {
        SimVault vault = new SimVault(new KeyRing(secrets));
        StoredHss hss = new StoredHss("main", database, IDENTITIES, vault, Runnable::run, new SimpleMeterRegistry());
        StoredSubscribers subscribers = new StoredSubscribers(List.of(hss), privateId -> "main", IDENTITIES, vault);
        subscribers.upgrade();
        return new TestHss(hss, subscribers);
    }

    public static PublicId id(String text) {
        return IDENTITIES.parse(text);
    }

    /** A draft from the JSON that the API takes, with single quotes for double. */
    public static SubscriberDraft draft(String json) {
        try {
            return new ObjectMapper().readValue(json.replace('\'', '"'), SubscriberDraft.class);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Adds {@code name@ims.test}, whose password is "secret". */
    public void add(String name, String... moreIds) {
        List<String> ids = Stream.concat(Stream.of(name), Stream.of(moreIds)).toList();
        subscribers.put(name + "@ims.test", SubscriberDraft.withPassword(ids, "secret"));
    }
}
