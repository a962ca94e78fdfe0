package waypost.sms;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import waypost.identity.PublicId;
import waypost.net.Refusal;
import waypost.proxy.Hop;
import waypost.proxy.Node;
import waypost.sms.pdu.RpCause;
import waypost.sms.pdu.RpMessage;
import waypost.sms.queue.DeliveryId;
import waypost.sms.queue.Outcome;
import waypost.sms.queue.Queues;
import waypost.sms.users.Directory;

/** A handset's RP-ACK or RP-ERROR to a delivery. It gets 202 once what it says is on disk. */
record DeliveryReports(Node node, Directory directory, Queues queues) {

    void onReport(Hop hop, List<PublicId> asserted, RpMessage report) {
        hop.await(directory.asserted(asserted), user -> {
            List<String> own = directory.numbers().spellingsOf(user.identities());
            hop.await(deliveryAnswered(hop, own, report), found -> {
                DeliveryId id = found.orElseThrow(() -> unexpected(user.id()));
                // With no HSS, the identities of a user may be unknown. But only the recipient has seen the Call-ID.
                CompletableFuture<Boolean> settled = queues.settle(
                        id, recipient -> own.contains(recipient) || !directory.hasHss(), outcomeOf(report));
                hop.await(settled, isTheirs -> {
                    if (!isTheirs) {
                        throw unexpected(user.id());
                    }
                    node.trace().link(id.callId(), hop.request().callId());
                    hop.respond(hop.request().response(202));
                });
            });
        });
    }

    /** By In-Reply-To, or for a phone that sends none, by the RP reference alone. */
    private CompletableFuture<Optional<DeliveryId>> deliveryAnswered(Hop hop, List<String> own, RpMessage report) {
        String inReplyTo = hop.request().header(MessageSender.IN_REPLY_TO);
        return inReplyTo == null
                ? queues.underWay(own, report.reference())
                : CompletableFuture.completedFuture(
                        DeliveryId.of(inReplyTo).filter(id -> id.reference() == report.reference()));
    }

    private static Outcome outcomeOf(RpMessage report) {
        if (!(report instanceof RpMessage.Failure failure)) {
            return new Outcome(Outcome.Kind.DELIVERED, "The phone acknowledged it.");
        }
        return failure.cause() == RpCause.MEMORY_CAPACITY_EXCEEDED.code()
                ? new Outcome(Outcome.Kind.MEMORY_FULL, "The phone's memory is full.")
                : new Outcome(
                        Outcome.Kind.REFUSED, "The phone refused it with " + RpCause.describe(failure.cause()) + ".");
    }

    private static Refusal unexpected(PublicId user) {
        return new Refusal(
                488,
                "unexpected-sms-report",
                "No delivery to " + user + " has this report's In-Reply-To and RP reference.");
    }
}
