package waypost.sms;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import waypost.events.Futures;
import waypost.identity.PublicId;
import waypost.net.Cause;
import waypost.net.Refusal;
import waypost.proxy.Hop;
import waypost.proxy.Node;
import waypost.proxy.RoleName;
import waypost.sms.pdu.MalformedPduException;
import waypost.sms.pdu.RpCause;
import waypost.sms.pdu.RpMessage;
import waypost.sms.pdu.SmsSubmit;
import waypost.sms.queue.QueueFullException;
import waypost.sms.queue.Queues;
import waypost.sms.queue.StoredMessage;
import waypost.sms.queue.Submission;
import waypost.sms.users.Directory;
import waypost.sms.users.User;

/** What a handset starts: each PDU gets 202, and then RP-ACK or RP-ERROR (TS 24.341 5.3.3.4.1). */
record Submissions(Node node, Directory directory, Queues queues, MessageSender sender) {
    private static final Logger LOG = LoggerFactory.getLogger(Submissions.class);

    /** @param asserted the sender's identities */
    void onData(Hop hop, List<PublicId> asserted, RpMessage.Data data) {
        accept(hop);
        SmsSubmit submit = data.submit();
        Futures.whenDone(
                directory.asserted(asserted).thenCompose(from -> store(hop, from, submit)),
                node.scheduler(),
                receipt -> {
                    StoredMessage stored = receipt.parts().get(0);
                    hop.note(
                            receipt.isRepeat()
                                    ? "The phone repeats message " + stored.id() + ", so it is not stored again."
                                    : "It is stored for " + stored.to() + " as message " + stored.id() + ".");
                    acknowledge(hop, asserted, data, RpMessage.ack(data.reference(), stored.acceptedAt()));
                },
                failure -> onFailure(hop, asserted, failure));
    }

    private CompletableFuture<Queues.Receipt> store(Hop hop, User from, SmsSubmit submit) {
        return directory.recipient(submit.destination(), from).thenCompose(found -> {
            String typed = submit.destination().toString();
            User to = found.orElseThrow(() -> new Refusal(
                    404,
                    Cause.of("unknown-recipient", "No subscriber has the number " + typed + ", or theirs is barred.")
                            .fixAt(Cause.Place.SUBSCRIBER, typed)));
            node.trace().parties(hop.request(), from.id().text(), to.id().text());
            return queues.submit(new Submission(
                    from.id().text(),
                    directory.numbers().addressOf(from),
                    to.id().text(),
                    List.of(submit),
                    MessageSender.scscfOf(hop),
                    hop.request().callId()));
        });
    }

    void onMemoryAvailable(Hop hop, List<PublicId> asserted, RpMessage.MemoryAvailable notice) {
        accept(hop);
        Futures.whenDone(
                directory
                        .asserted(asserted)
                        .thenCompose(user ->
                                queues.memoryAvailable(directory.numbers().spellingsOf(user.identities()))),
                node.scheduler(),
                done -> acknowledge(hop, asserted, notice, RpMessage.ack(notice.reference())),
                failure -> onFailure(hop, asserted, failure));
    }

    void onMalformed(Hop hop, List<PublicId> asserted, MalformedPduException fault) {
        accept(hop);
        reject(
                hop,
                asserted,
                fault.rpCause(),
                Cause.of("malformed-sms", "The PDU is refused: " + fault.getMessage() + "."));
    }

    private static void accept(Hop hop) {
        hop.respond(hop.request().response(202));
    }

    private void acknowledge(Hop hop, List<PublicId> asserted, RpMessage answered, byte[] pdu) {
        sender.report(hop, asserted.get(0).uri(), pdu, "The SMS gateway sends RP-ACK " + answered.reference() + ".");
    }

    private void onFailure(Hop hop, List<PublicId> asserted, Throwable failure) {
        if (failure instanceof QueueFullException full) {
            reject(hop, asserted, RpCause.CONGESTION, full.reason());
        } else if (failure instanceof Refusal refusal) {
            RpCause cause = refusal.status() == 404 ? RpCause.UNASSIGNED_NUMBER : RpCause.TEMPORARY_FAILURE;
            reject(hop, asserted, cause, refusal.failure());
        } else {
            LOG.error("An SMS could not be stored", failure);
            reject(
                    hop,
                    asserted,
                    RpCause.TEMPORARY_FAILURE,
                    Cause.of("internal-error", "The SMS gateway failed; its log says why."));
        }
    }

    private void reject(Hop hop, List<PublicId> asserted, RpCause rpCause, Cause cause) {
        int reference = RpMessage.referenceIn(hop.request().body());
        node.trace().failure(hop.request().callId(), node.lane(RoleName.SMS), 202, cause);
        sender.report(
                hop,
                asserted.get(0).uri(),
                RpMessage.error(reference, rpCause),
                "The SMS gateway sends " + new RpMessage.Failure(reference, rpCause.code()).describe() + ".");
    }
}
