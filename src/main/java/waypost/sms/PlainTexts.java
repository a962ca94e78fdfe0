package waypost.sms;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import waypost.identity.PublicId;
import waypost.net.Refusal;
import waypost.proxy.Hop;
import waypost.sip.HeaderNames;
import waypost.sip.NameAddress;
import waypost.sip.Params;
import waypost.sip.Privacy;
import waypost.sip.SipRequest;
import waypost.sms.pdu.SmsAddress;
import waypost.sms.pdu.SmsSubmit;
import waypost.sms.pdu.UserData;
import waypost.sms.queue.QueueFullException;
import waypost.sms.queue.Queues;
import waypost.sms.queue.Submission;
import waypost.sms.users.Devices;
import waypost.sms.users.Directory;
import waypost.sms.users.User;

/** Makes an SMS of a text that comes from a softphone or an admin. */
final class PlainTexts {
    private static final User ANONYMOUS = new User(List.of(new PublicId("sip:anonymous@anonymous.invalid")), false);

    /** Read receipts (RFC 5438) and typing notices (RFC 3994), which Linphone sends unasked. */
    private static final Set<String> NOTICES = Set.of("message/imdn+xml", "application/im-iscomposing+xml");

    private final Directory directory;
    private final Queues queues;
    private final AtomicInteger references =
            new AtomicInteger(ThreadLocalRandom.current().nextInt(256));

    PlainTexts(Directory directory, Queues queues) {
        this.directory = directory;
        this.queues = queues;
    }

    static boolean takes(String mediaType) {
        return MessageSender.PLAIN_TEXT.equals(mediaType) || NOTICES.contains(mediaType);
    }

    /** A MESSAGE on its recipient's side. It goes on as it is, unless all that they have takes only SMS. */
    void onMessage(Hop hop, List<PublicId> asserted) {
        SipRequest request = hop.request();
        NameAddress served = request.address(HeaderNames.P_SERVED_USER);
        PublicId to = directory.identities().of(served == null ? request.uri() : served.uri());
        if (!request.has(HeaderNames.ROUTE)) {
            hop.note("The message has no Route to go on by, so the SMS gateway takes it.");
            convert(hop, asserted, to);
            return;
        }
        // Softphones need no database to text each other.
        CompletableFuture<Boolean> takesOnlySms = directory
                .reachOf(to)
                .handle((reach, failure) -> failure == null && reach.devices() == Devices.HANDSETS);
        hop.await(takesOnlySms, isForHandset -> {
            if (isForHandset) {
                hop.note(to + " takes only SMS, so the SMS gateway takes the message.");
                convert(hop, asserted, to);
            } else {
                hop.note(to + " is not known to take only SMS, so the message goes on as it is.");
                hop.forward(request);
            }
        });
    }

    private void convert(Hop hop, List<PublicId> asserted, PublicId to) {
        SipRequest request = hop.request();
        if (NOTICES.contains(request.mediaType())) {
            hop.note("SMS has no form for a read receipt or a typing notice, so it ends here.");
            hop.respond(request.response(200));
            return;
        }
        String text = textOf(request);
        CompletableFuture<User> sender = asserted.isEmpty() || Privacy.withholdsIdentity(request)
                ? CompletableFuture.completedFuture(ANONYMOUS)
                : directory.asserted(asserted);
        CompletableFuture<Queues.Receipt> stored = sender.thenCompose(from -> submit(
                from.id().text(),
                directory.numbers().addressOf(from),
                to,
                text,
                MessageSender.scscfOf(hop),
                request.callId()));
        hop.await(stored.exceptionally(PlainTexts::refuse), receipt -> {
            hop.note("It is stored as message " + receipt.parts().get(0).id()
                    + (receipt.parts().size() == 1
                            ? "."
                            : ", in " + receipt.parts().size() + " parts."));
            hop.respond(request.response(202));
        });
    }

    private static Queues.Receipt refuse(Throwable failure) {
        throw failure.getCause() instanceof QueueFullException full
                ? new Refusal(480, full.reason())
                : new CompletionException(Objects.requireNonNullElse(failure.getCause(), failure));
    }

    /** The parameters are those of a {@link Submission}. Fails with 404 for an unknown user, and 413 for a long text. */
    CompletableFuture<Queues.Receipt> submit(
            String sender, SmsAddress originator, PublicId to, String text, String scscf, String callId) {
        return directory.recipient(List.of(to)).thenCompose(found -> {
            User user = found.orElseThrow(
                    () -> new Refusal(404, "unknown-recipient", to + " is not a subscriber, or is barred."));
            SmsAddress destination = directory.numbers().addressOf(user);
            List<SmsSubmit> parts = split(text).stream()
                    .map(part -> SmsSubmit.of(destination, part))
                    .toList();
            return queues.submit(new Submission(sender, originator, user.id().text(), parts, scscf, callId));
        });
    }

    private List<UserData> split(String text) {
        try {
            return UserData.split(text, references.incrementAndGet());
        } catch (IllegalArgumentException e) {
            throw new Refusal(413, "text-too-long", String.valueOf(e.getMessage()));
        }
    }

    private static String textOf(SipRequest request) {
        String encoding = request.header(HeaderNames.CONTENT_ENCODING);
        if (encoding != null && !"identity".equalsIgnoreCase(encoding)) {
            throw new Refusal(415, "unsupported-encoding", "A text must not be compressed, to become an SMS.")
                    .with("Accept-Encoding", "identity");
        }
        String charset = Params.parse(Objects.requireNonNullElse(request.header(HeaderNames.CONTENT_TYPE), ""))
                .get("charset");
        try {
            return (charset == null ? UTF_8 : Charset.forName(charset))
                    .newDecoder()
                    .decode(ByteBuffer.wrap(request.body()))
                    .toString();
        } catch (CharacterCodingException | IllegalArgumentException e) {
            throw new Refusal(415, "unreadable-text", "The text is not in the charset that it names, or else in UTF-8.")
                    .with(HeaderNames.ACCEPT, MessageSender.PLAIN_TEXT + ";charset=UTF-8");
        }
    }
}
