package waypost.presence;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Map;
import waypost.server.launch.AdminApi;
import waypost.server.phone.Outgoing;
import waypost.server.phone.Phone;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;

/** A phone that publishes and subscribes. It asserts its own identity, so it can also stand for an S-CSCF's user. */
final class Client {
    private final Phone phone;
    private String etag;

    Client(Phone phone) {
        this.phone = phone;
    }

    Phone phone() {
        return phone;
    }

    String uri() {
        return phone.identity();
    }

    SipRequest request(String method, String target, String event) {
        return phone.request(method, target)
                .with("P-Asserted-Identity", "<" + uri() + ">")
                .with("Event", event)
                .with("Expires", "600");
    }

    /** A PUBLISH with no body, which names the last ETag if there is one. */
    SipRequest publish() {
        SipRequest request = request("PUBLISH", uri(), "presence");
        return etag == null ? request : request.with("SIP-If-Match", etag);
    }

    SipRequest publish(String document) {
        return publish().withBody("application/pidf+xml", document.getBytes(UTF_8));
    }

    SipResponse publishes(String basic, String note) {
        return publishes(publish(Samples.pidf(basic, note)));
    }

    SipResponse publishes(SipRequest request) {
        SipResponse ok = gets(200, request);
        etag = ok.header("SIP-ETag");
        return ok;
    }

    SipResponse gets(int status, SipRequest request) {
        return phone.sends(request).receives(status);
    }

    Watching watches(Client presentity) {
        return subscribes(request("SUBSCRIBE", presentity.uri(), "presence"));
    }

    Watching watchesWatchersOf(Client presentity) {
        return subscribes(request("SUBSCRIBE", presentity.uri(), "presence.winfo"));
    }

    Watching subscribes(SipRequest request) {
        Outgoing subscribe = phone.sends(request);
        return new Watching(phone, subscribe, subscribe.receives(200));
    }

    void isAllowedBy(Client presentity, AdminApi api) {
        presentity.decides("allow", this, api);
    }

    void decides(String decision, Client watcher, AdminApi api) {
        api.put(
                "/api/v1/presence/" + AdminApi.escape(uri()) + "/watchers/" + AdminApi.escape(watcher.uri()),
                Map.of("decision", decision));
    }
}
