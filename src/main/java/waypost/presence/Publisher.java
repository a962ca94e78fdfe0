package waypost.presence;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import waypost.config.Settings;
import waypost.events.EventHeader;
import waypost.events.Expiry;
import waypost.net.Cause;
import waypost.net.Refusal;
import waypost.presence.body.Bodies;
import waypost.presence.pidf.Pidf;
import waypost.presence.pidf.PidfReader;
import waypost.presence.state.Presentities;
import waypost.presence.state.Publication;
import waypost.presence.users.Parties;
import waypost.proxy.Hop;
import waypost.sip.HeaderNames;
import waypost.sip.SipRequest;
import waypost.sip.SipSyntaxException;
import waypost.sip.Tokens;
import waypost.xml.XmlElement;
import waypost.xml.XmlWriter;

/** Answers PUBLISH (RFC 3903 6). */
final class Publisher {
    static final String EVENT = "presence";

    private static final String IF_MATCH = "SIP-If-Match";
    private static final Duration DEFAULT_EXPIRY = Duration.ofHours(1);
    private static final int TAG_BYTES = 12;
    /** All of a user's documents must fit into one NOTIFY, in one datagram. */
    private static final int MOST_BYTES_IN_ALL = 48 * 1024;

    private final Presentities presentities;
    private final Expiry expiry;
    private final int mostPublications;
    private final int maxBytes;
    private final Clock clock;

    /** @param document null to keep the one that the ETag names */
    private record Edit(
            String user,
            @Nullable String oldTag,
            String newTag,
            @Nullable String document,
            long now,
            long seconds) {}

    Publisher(Presentities presentities, Settings settings, Clock clock) {
        this.presentities = presentities;
        this.expiry = PresenceSettings.expiry(settings);
        this.mostPublications = settings.get(PresenceSettings.MAX_PUBLICATIONS);
        this.maxBytes = settings.get(PresenceSettings.MAX_DOCUMENT_SIZE);
        this.clock = clock;
    }

    void onPublish(Hop hop, Parties parties) {
        SipRequest request = hop.request();
        EventHeader event = EventHeader.of(request);
        if (!EVENT.equals(event.name())) {
            throw event.unknown(List.of(EVENT));
        }
        String user = parties.requirePresentity().key();
        if (!parties.isAboutSelf()) {
            throw new Refusal(
                    403,
                    "not-own-presence",
                    parties.asserted().isAnonymous()
                            ? "The PUBLISH has no P-Asserted-Identity from a trusted peer, so it could be anyone's."
                            : parties.asserted().uri() + " may not publish the presence of " + user + ".");
        }
        List<String> tags = request.values(IF_MATCH);
        if (tags.size() > 1 || (tags.isEmpty() && !request.hasBody())) {
            throw new SipSyntaxException("A PUBLISH needs a body or a " + IF_MATCH + ", and may name only one ETag");
        }
        long seconds = expiry.grant(request, DEFAULT_EXPIRY);
        String document = request.hasBody() && seconds > 0 ? document(request) : null;
        Edit edit = new Edit(
                user, tags.isEmpty() ? null : tags.get(0), Tokens.hex(TAG_BYTES), document, clock.millis(), seconds);
        hop.await(presentities.publish(user, stored -> apply(edit, stored)), current -> {
            hop.note("The publication is " + (seconds == 0 ? "removed" : document == null ? "refreshed" : "stored")
                    + "; " + user + " now has " + current.size() + ".");
            hop.respond(request.response(200)
                    .append("SIP-ETag", edit.newTag())
                    .append(HeaderNames.EXPIRES, Long.toString(seconds)));
        });
    }

    private String document(SipRequest request) {
        XmlElement presence =
                Bodies.read(request, Pidf.MEDIA_TYPE, maxBytes, bytes -> PidfReader.read(bytes, maxBytes));
        return XmlWriter.fragment(presence, Map.of());
    }

    private List<Publication> apply(Edit edit, List<Publication> stored) {
        List<Publication> result = new ArrayList<>(stored);
        long changedAt = stored.stream().mapToLong(each -> each.changedAt() + 1).reduce(edit.now(), Math::max);
        long expiresAt = edit.now() + edit.seconds() * 1000;
        String document = edit.document();
        if (edit.oldTag() == null) {
            if (document != null) {
                result.add(new Publication(edit.newTag(), edit.newTag(), document, changedAt, changedAt, expiresAt));
            }
            return withinLimits(edit.user(), result, stored);
        }
        Publication old = stored.stream()
                .filter(each -> each.etag().equals(edit.oldTag()))
                .findFirst()
                .orElseThrow(() -> new Refusal(
                        412,
                        "unknown-etag",
                        "The publication has expired or was replaced; the phone must publish afresh."));
        if (edit.seconds() == 0) {
            result.remove(old);
            return result;
        }
        result.set(
                result.indexOf(old),
                document == null
                        ? new Publication(
                                old.id(), edit.newTag(), old.document(), old.createdAt(), old.changedAt(), expiresAt)
                        : new Publication(old.id(), edit.newTag(), document, old.createdAt(), changedAt, expiresAt));
        return withinLimits(edit.user(), result, stored);
    }

    private List<Publication> withinLimits(String user, List<Publication> result, List<Publication> before) {
        if (result.size() > before.size() && result.size() > mostPublications) {
            throw new Refusal(
                    403,
                    Cause.of(
                                    "too-many-publications",
                                    user + " already has " + before.size() + " publications, which is the limit.")
                            .fixAt(Cause.Place.SETTING, PresenceSettings.MAX_PUBLICATIONS.key()));
        }
        if (result.stream()
                        .mapToInt(each -> each.document().getBytes(UTF_8).length)
                        .sum()
                > MOST_BYTES_IN_ALL) {
            throw new Refusal(
                    413,
                    "presence-too-large",
                    "The publications of " + user + " would pass " + MOST_BYTES_IN_ALL + " bytes in all.");
        }
        return result;
    }
}
