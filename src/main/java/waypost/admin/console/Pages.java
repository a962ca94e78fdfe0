package waypost.admin.console;

import java.util.function.Function;
import waypost.admin.http.Reply;

/** Where pages are registered. All of them need a session. */
@FunctionalInterface
interface Pages {

    void on(String method, String path, Function<Visit, Reply> page);

    default Pages get(String path, Function<Visit, Reply> page) {
        on("GET", path, page);
        return this;
    }

    default Pages post(String path, Function<Visit, Reply> page) {
        on("POST", path, page);
        return this;
    }
}
