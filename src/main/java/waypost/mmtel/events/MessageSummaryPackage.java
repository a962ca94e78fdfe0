package waypost.mmtel.events;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import waypost.events.Content;
import waypost.events.EventPackage;
import waypost.events.Feed;
import waypost.events.Subscription;
import waypost.events.Terms;
import waypost.mmtel.users.ServedUsers;
import waypost.mmtel.users.Users;
import waypost.net.Refusal;
import waypost.proxy.Hop;

/** The message-waiting lamp (RFC 3842, TS 24.606). The network keeps no voicemail, so the lamp is always off. */
public record MessageSummaryPackage(Users users, ServedUsers served) implements EventPackage {
    public static final String NAME = "message-summary";

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public String mediaType() {
        return "application/simple-message-summary";
    }

    @Override
    public Duration defaultExpiry() {
        return Duration.ofHours(1);
    }

    @Override
    public CompletableFuture<Terms> admit(Hop hop) {
        return served.of(hop).thenApply(user -> {
            if (!user.isAmong(users.assertedIn(hop.request()))) {
                throw new Refusal(
                        403, "not-own-mailbox", "Only " + user.id() + " may subscribe to their message summary.");
            }
            return new Terms(user.id().text(), user.defaultId().text());
        });
    }

    @Override
    public CompletableFuture<Feed> open(Subscription subscription) {
        String summary = "Messages-Waiting: no\r\nMessage-Account: "
                + subscription.terms().resource() + "\r\nVoice-Message: 0/0\r\n";
        Content content = new Content(mediaType(), summary.getBytes(UTF_8));
        return CompletableFuture.completedFuture((version, full) -> content);
    }
}
