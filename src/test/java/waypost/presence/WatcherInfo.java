package waypost.presence;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import waypost.sip.SipRequest;
import waypost.xml.XmlElement;
import waypost.xml.XmlParser;

/** A watcher info document, as tests read it. */
record WatcherInfo(SipRequest request, XmlElement root) {

    static WatcherInfo next(Watching watching) {
        SipRequest notify = watching.notified("active;expires=");
        assertThat(notify.mediaType()).isEqualTo("application/watcherinfo+xml");
        assertThat(notify.header("Event")).isEqualTo("presence.winfo");
        return new WatcherInfo(notify, XmlParser.STANDARD.parse(notify.body()));
    }

    long version() {
        return Long.parseLong(root.attribute("version"));
    }

    String state() {
        return root.attribute("state");
    }

    List<XmlElement> elements() {
        return root.child("watcher-list").children();
    }

    /** Each as its URI, status and event. */
    List<String> watchers() {
        return elements().stream()
                .map(watcher -> watcher.text() + " " + watcher.attribute("status") + " " + watcher.attribute("event"))
                .toList();
    }
}
