package waypost.presence;

import java.util.Locale;
import java.util.stream.Collectors;
import waypost.events.Notifier;
import waypost.net.Refusal;
import waypost.presence.lists.ListServer;
import waypost.presence.pidf.Pidf;
import waypost.presence.users.Directory;
import waypost.proxy.Hop;
import waypost.proxy.Role;
import waypost.sip.HeaderNames;
import waypost.sip.Methods;
import waypost.sip.NameAddress;
import waypost.sip.SipRequest;
import waypost.sip.SipText;

/** The presence role. It ends PUBLISH and SUBSCRIBE, as an application server does (TS 24.141 5.3.3). */
final class PresenceServer implements Role {
    private static final String ALLOWED = "PUBLISH, SUBSCRIBE, NOTIFY, OPTIONS";

    private final Directory directory;
    private final Publisher publisher;
    private final Notifier notifier;
    private final ListServer lists;

    PresenceServer(Directory directory, Publisher publisher, Notifier notifier, ListServer lists) {
        this.directory = directory;
        this.publisher = publisher;
        this.notifier = notifier;
        this.lists = lists;
    }

    @Override
    public void onRequest(Hop hop) {
        SipRequest request = hop.request();
        switch (request.method()) {
            case Methods.PUBLISH -> {
                requireKnownOptions(request);
                hop.await(directory.partiesOf(hop), parties -> publisher.onPublish(hop, parties));
            }
            case Methods.SUBSCRIBE -> onSubscribe(hop);
            case Methods.NOTIFY -> lists.onNotify(hop);
            case Methods.OPTIONS ->
                hop.respond(request.response(200)
                        .append(HeaderNames.ALLOW, ALLOWED)
                        .append("Allow-Events", "presence, presence.winfo")
                        .append(HeaderNames.ACCEPT, Pidf.MEDIA_TYPE)
                        .append(HeaderNames.SUPPORTED, String.join(", ", ListServer.OPTIONS)));
            case Methods.ACK -> hop.note("The presence server has no use for an ACK.");
            default ->
                throw new Refusal(
                                405,
                                "not-for-presence",
                                "The presence server takes no " + request.method()
                                        + ": check the filter criteria that sent it here.")
                        .with(HeaderNames.ALLOW, ALLOWED);
        }
    }

    private void onSubscribe(Hop hop) {
        if (!isPassingOrigin(hop.request())) {
            serve(hop);
            return;
        }
        hop.await(
                directory.partiesOf(hop),
                parties -> hop.await(lists.isForList(hop.request(), parties), isList -> {
                    if (isList || parties.isAboutSelf()) {
                        serve(hop);
                    } else {
                        hop.note(
                                parties.target()
                                        + " is not the sender or one of their lists, so the SUBSCRIBE goes on to that user's side.");
                        hop.forward(hop.request());
                    }
                }));
    }

    private void serve(Hop hop) {
        requireKnownOptions(hop.request());
        notifier.onSubscribe(hop);
    }

    /** Whether an S-CSCF shows us a new request on behalf of its sender, and would take it back (RFC 5502). */
    private static boolean isPassingOrigin(SipRequest request) {
        NameAddress served = request.isInDialog() ? null : request.address(HeaderNames.P_SERVED_USER);
        return served != null && "orig".equalsIgnoreCase(served.param("sescase")) && request.has(HeaderNames.ROUTE);
    }

    private static void requireKnownOptions(SipRequest request) {
        String unknown = request.values(HeaderNames.REQUIRE).stream()
                .filter(option -> !ListServer.OPTIONS.contains(option.toLowerCase(Locale.ROOT)))
                .collect(Collectors.joining(", "));
        if (!unknown.isEmpty()) {
            throw new Refusal(
                            420,
                            "unknown-extension",
                            "The request requires " + SipText.excerpt(unknown) + ", which the presence server lacks.")
                    .with("Unsupported", unknown);
        }
    }
}
