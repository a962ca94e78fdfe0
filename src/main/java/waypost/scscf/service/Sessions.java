package waypost.scscf.service;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import waypost.dialog.Dialogs;
import waypost.dialog.Leg;
import waypost.dialog.Party;
import waypost.dialog.Passage;
import waypost.dialog.RemoteTargets;
import waypost.dialog.ServedContact;
import waypost.gruu.Gruus;
import waypost.hss.HssListener;
import waypost.hss.Subscription;
import waypost.hss.UserProfile;
import waypost.identity.PublicId;
import waypost.media.MediaPolicy;
import waypost.proxy.Hop;
import waypost.scscf.binding.Binding;
import waypost.scscf.binding.ContactEvent;
import waypost.scscf.binding.Registration;
import waypost.scscf.binding.RegistrationTable;
import waypost.scscf.binding.Update;
import waypost.scscf.delivery.Delivery;
import waypost.scscf.users.AssertedIdentity;
import waypost.scscf.users.Directory;
import waypost.sip.HeaderNames;
import waypost.sip.Methods;
import waypost.sip.SipRequest;
import waypost.sip.Uri;

/** The S-CSCF's place in a dialog: it stays on the route, and holds every offer to its user's media rights. */
public final class Sessions implements HssListener {
    /** The sealed note of a dialog that a phone began. That of a subscription goes on with its grant. */
    private static final String FROM_PHONE = "p";

    /** One pass of an initial request, which has a leg if it forms a dialog. */
    record Pass(SipRequest request, @Nullable Leg leg) {}

    private final Dialogs dialogs;
    private final MediaPolicy media;
    private final Directory directory;
    private final RegistrationTable table;
    private final Delivery delivery;

    public Sessions(
            Dialogs dialogs, MediaPolicy media, Directory directory, RegistrationTable table, Delivery delivery) {
        this.dialogs = dialogs;
        this.media = media;
        this.directory = directory;
        this.table = table;
        this.delivery = delivery;
    }

    /**
     * Call it once for each pass of an initial request.
     *
     * @param sender the id of the binding that the request comes straight from, or null
     */
    Pass join(Hop hop, SipRequest request, Progress progress, @Nullable String sender) {
        Subscription user = progress.user().subscription();
        SipRequest policed =
                media.forSubscriber(hop, request, user.media(), progress.id().text());
        if (!policed.formsDialog()) {
            return new Pass(policed, null);
        }
        Leg leg = dialogs.begin(hop, policed, progress.party(), user.privateId());
        String note = "";
        if (sender != null) {
            progress.on(leg).servedBy(sender);
            note = FROM_PHONE
                    + (request.is(Methods.SUBSCRIBE) ? SubscriptionGrants.of(request.callId(), sender, user) : "");
        }
        return new Pass(dialogs.recordRoute(policed, leg, note), leg);
    }

    /** A hosted application can be reached only through this S-CSCF, which so stays in the dialogs that it starts. */
    SipRequest joinForApplication(Hop hop, SipRequest request) {
        return dialogs.recordRoute(hop, request, Party.CALLER, "", "");
    }

    public void onRequestInDialog(Hop hop) {
        Passage passage = dialogs.admit(hop);
        if (passage.leg().owner().isEmpty()) {
            recallOwner(passage);
        }
        Registration served = table.get(passage.leg().owner());
        SipRequest request = passage.request();
        String note = passage.seal().note();
        if (note.length() > FROM_PHONE.length()
                && !SubscriptionGrants.stands(note.substring(FROM_PHONE.length()), request.callId(), served)) {
            SubscriptionGrants.windDown(hop, request, isFromServed(passage));
            return;
        }
        if (served != null) {
            Subscription user = served.user();
            request = media.forSubscriber(
                    hop, request, user.media(), user.defaultId().text());
            if (!isFromServed(passage) && Gruus.isGruu(request.uri())) {
                request = delivery.retargeted(request, user);
            } else if (isFromServed(passage) && passage.leg().servedContact() != null) {
                request = AssertedIdentity.verified(request, user, directory);
            }
        }
        hop.forward(request);
    }

    private static boolean isFromServed(Passage passage) {
        return passage.seal().sender() == passage.seal().served();
    }

    /**
     * Finds the user of a dialog that began before a restart. Record-Route cannot name them, since the other party
     * reads it. A registered user's profile comes from memory, so one that is not ready is nobody's.
     */
    private void recallOwner(Passage passage) {
        SipRequest request = passage.request();
        Uri named = isFromServed(passage)
                ? Objects.requireNonNullElse(request.address(HeaderNames.P_ASSERTED_IDENTITY), request.from())
                        .uri()
                : request.to().uri();
        directory
                .hss()
                .profile(directory.idOf(named))
                .exceptionally(failure -> Optional.empty())
                .getNow(Optional.empty())
                .ifPresent(user -> {
                    passage.leg().assignTo(user.subscription().privateId());
                    recallContact(passage, user);
                });
    }

    /** A call that was diverted has a remote target which is none of its served user's contacts. */
    private void recallContact(Passage passage, UserProfile user) {
        SipRequest request = passage.request();
        Uri target = isFromServed(passage) ? RemoteTargets.of(request) : request.uri();
        Uri contact = target != null && Gruus.isGruu(target)
                ? delivery.retargeted(request.withUri(target), user.subscription())
                        .uri()
                : target;
        boolean isParty = passage.seal().note().startsWith(FROM_PHONE);
        List<String> ids = table.contactsOf(user.subscription()).stream()
                .filter(binding -> contact != null && binding.isAt(contact.hostPort()))
                .map(Binding::id)
                .distinct()
                .toList();
        if (isParty || !ids.isEmpty()) {
            passage.leg()
                    .serve(new ServedContact(
                            ids.size() == 1 ? ids.get(0) : "",
                            user.identity().id().text()));
        }
    }

    /** Ends the calls of each contact that has gone, and those made under an identity that has (TS 24.229 5.4.5.1.2A). */
    public void onUpdate(Update update) {
        String privateId = update.after().privateId();
        List<Binding> left = Registration.ordinary(update.after().bindings());
        for (Update.Ended ended : update.ended()) {
            String id = ended.binding().id();
            if (!ended.binding().isEmergency()
                    && left.stream().noneMatch(binding -> binding.id().equals(id))) {
                dialogs.release(
                        privateId,
                        contact -> contact.bindingId().isEmpty()
                                ? left.isEmpty()
                                : contact.bindingId().equals(id),
                        why(ended.event()));
            }
        }
        if (update.changesUser()) {
            List<String> held = update.after().user().usableIds().stream()
                    .map(PublicId::text)
                    .toList();
            dialogs.release(
                    privateId,
                    contact -> !held.contains(contact.identity()),
                    "The caller's or callee's identity was withdrawn");
        }
    }

    private static String why(ContactEvent event) {
        return switch (event) {
            case EXPIRED -> "The subscriber's registration expired";
            case REJECTED -> "The subscriber was removed or barred";
            default -> "The subscriber was deregistered";
        };
    }

    @Override
    public void profileChanged(Subscription subscription) {
        // It comes as an update of the registration.
    }

    /** A subscriber who is gone also loses the calls that their services carry, such as those that they diverted. */
    @Override
    public void terminated(Subscription subscription, Reason reason) {
        if (reason == Reason.DELETED || reason == Reason.BARRED) {
            dialogs.release(subscription.privateId(), why(ContactEvent.REJECTED));
        }
    }
}
