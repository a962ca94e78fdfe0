package waypost.presence;

import static org.assertj.core.api.Assertions.assertThat;

import waypost.server.launch.AdminApi;

/** The watcher info flow of TS 24.141, message by message, through any record-routing proxies. */
record WatcherInfoFlow(Client owner, Client early, Client late, AdminApi presenceServer) {

    void holds() {
        owner.publishes("open", "at my desk");
        Watching first = early.watches(owner);
        assertThat(first.notified("pending;expires=").hasBody()).isFalse();

        Watching winfo = owner.watchesWatchersOf(owner);
        assertThat(winfo.accepted().values("Record-Route")).isNotEmpty();
        assertThat(winfo.accepted().header("Expires")).isEqualTo("600");
        WatcherInfo full = expect(winfo, 0, "full", early.uri() + " pending subscribe");

        early.isAllowedBy(owner, presenceServer);
        WatcherInfo approved = expect(winfo, 1, "partial", early.uri() + " active approved");
        assertThat(idIn(approved)).isEqualTo(idIn(full));
        assertThat(first.sees()).contains("<basic>open</basic>", "at my desk");

        Watching second = late.watches(owner);
        second.notified("pending;expires=");
        WatcherInfo newcomer = expect(winfo, 2, "partial", late.uri() + " pending subscribe");
        assertThat(idIn(newcomer)).isNotEqualTo(idIn(full));

        late.isAllowedBy(owner, presenceServer);
        assertThat(idIn(expect(winfo, 3, "partial", late.uri() + " active approved")))
                .isEqualTo(idIn(newcomer));
        assertThat(second.sees()).contains("at my desk");

        winfo.refreshes(0).receives(200);
        assertThat(winfo.notified("terminated").bodyText()).contains("version=\"4\"", "state=\"full\"");
    }

    private WatcherInfo expect(Watching winfo, int version, String state, String watcher) {
        WatcherInfo document = WatcherInfo.next(winfo);
        assertThat(document.request().values("Record-Route")).isNotEmpty();
        assertThat(document.request().cseq().number()).isEqualTo(version + 1);
        assertThat(document.version()).isEqualTo(version);
        assertThat(document.state()).isEqualTo(state);
        assertThat(document.root().child("watcher-list").attribute("resource")).isEqualTo(owner.uri());
        assertThat(document.watchers()).containsExactly(watcher);
        return document;
    }

    private static String idIn(WatcherInfo document) {
        return document.elements().get(0).attribute("id");
    }
}
