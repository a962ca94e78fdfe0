package waypost.presence;

import java.util.Locale;
import java.util.stream.Collectors;
import waypost.events.Notifier;
import waypost.net.Refusal;
import waypost.presence.lists.ListServer;
import waypost.presence.users.Directory;
import waypost.proxy.Hop;
import waypost.sip.HeaderNames;
import waypost.sip.NameAddress;
import waypost.sip.SipRequest;
import waypost.sip.SipText;

/** What {@link PresenceServlet} does with each method. */
public final class PresenceServer {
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

    void onPublish(Hop hop) {
        requireKnownOptions(hop.request());
        hop.await(directory.partiesOf(hop), parties -> publisher.onPublish(hop, parties));
    }

    void onNotify(Hop hop) {
        lists.onNotify(hop);
    }

    void onSubscribe(Hop hop) {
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
