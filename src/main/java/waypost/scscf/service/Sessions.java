package waypost.scscf.service;

import java.util.Objects;
import java.util.Optional;
import waypost.dialog.Dialogs;
import waypost.dialog.Passage;
import waypost.gruu.Gruus;
import waypost.hss.Subscription;
import waypost.media.MediaPolicy;
import waypost.proxy.Hop;
import waypost.scscf.binding.Registration;
import waypost.scscf.binding.RegistrationTable;
import waypost.scscf.binding.Update;
import waypost.scscf.delivery.Delivery;
import waypost.scscf.users.Directory;
import waypost.sip.HeaderNames;
import waypost.sip.SipRequest;
import waypost.sip.Uri;

/** The S-CSCF's place in a dialog: it stays on the route, and holds every offer to its user's media rights. */
public final class Sessions {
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

    /** Call it once for each pass of an initial request. */
    SipRequest join(Hop hop, SipRequest request, Progress progress) {
        Subscription user = progress.user().subscription();
        SipRequest policed =
                media.forSubscriber(hop, request, user.media(), progress.id().text());
        return dialogs.recordRoute(hop, policed, progress.party(), user.privateId(), "");
    }

    public void onRequestInDialog(Hop hop) {
        Passage passage = dialogs.admit(hop);
        if (passage.leg().owner().isEmpty()) {
            recallOwner(passage);
        }
        Registration served = table.get(passage.leg().owner());
        SipRequest request = passage.request();
        if (served != null) {
            Subscription user = served.user();
            request = media.forSubscriber(
                    hop, request, user.media(), user.defaultId().text());
            if (passage.seal().sender() != passage.seal().served() && Gruus.isGruu(request.uri())) {
                request = delivery.retargeted(request, user);
            }
        }
        hop.forward(request);
    }

    /**
     * Finds the user of a dialog that began before a restart. Record-Route cannot name them, since the other party
     * reads it. A registered user's profile comes from memory, so one that is not ready is nobody's.
     */
    private void recallOwner(Passage passage) {
        SipRequest request = passage.request();
        Uri named = passage.seal().sender() == passage.seal().served()
                ? Objects.requireNonNullElse(request.address(HeaderNames.P_ASSERTED_IDENTITY), request.from())
                        .uri()
                : request.to().uri();
        directory
                .hss()
                .profile(directory.idOf(named))
                .exceptionally(failure -> Optional.empty())
                .getNow(Optional.empty())
                .ifPresent(user -> passage.leg().assignTo(user.subscription().privateId()));
    }

    /** Ends the calls of a user whose registration has ended (TS 24.229 5.4.5.1.2A). */
    public void onUpdate(Update update) {
        if (update.endsRegistration()) {
            dialogs.release(
                    update.after().privateId(),
                    switch (update.ended().get(0).event()) {
                        case EXPIRED -> "The subscriber's registration expired";
                        case REJECTED -> "The subscriber was removed or barred";
                        default -> "The subscriber was deregistered";
                    });
        }
    }
}
