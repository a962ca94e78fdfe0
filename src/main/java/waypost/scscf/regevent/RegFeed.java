package waypost.scscf.regevent;

import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import waypost.events.Content;
import waypost.events.EndReason;
import waypost.events.Feed;
import waypost.identity.PublicId;
import waypost.scscf.binding.Binding;
import waypost.scscf.binding.ContactEvent;
import waypost.scscf.binding.Registration;
import waypost.scscf.binding.Update;

/** One watcher's documents. It keeps ended contacts until the watcher has been told of them. */
final class RegFeed implements Feed {
    private final Clock clock;
    private final Runnable whenOver;
    private final List<Update.Ended> untold = new ArrayList<>(0);
    private List<PublicId> identities;
    private List<PublicId> told = List.of();
    private List<Binding> bindings;

    RegFeed(List<PublicId> identities, List<Binding> bindings, Clock clock, Runnable whenOver) {
        this.identities = identities;
        this.bindings = bindings;
        this.clock = clock;
        this.whenOver = whenOver;
    }

    void take(Update update) {
        Registration after = update.after();
        bindings = Registration.ordinary(after.bindings());
        identities = bindings.isEmpty() ? identities : after.user().usableIds();
        update.ended().stream().filter(ended -> !ended.binding().isEmergency()).forEach(untold::add);
        untold.removeIf(ended -> bindings.stream().anyMatch(ended.binding()::isSameContact));
    }

    @Override
    public Content next(long version, boolean full) {
        List<RegInfo.Entry> contacts = new ArrayList<>();
        for (Binding binding : bindings) {
            boolean isNew = binding.since() == binding.refreshedAt();
            contacts.add(new RegInfo.Entry(binding, isNew ? ContactEvent.REGISTERED : ContactEvent.REFRESHED));
        }
        untold.forEach(ended -> contacts.add(new RegInfo.Entry(ended.binding(), ended.event())));
        untold.clear();
        List<PublicId> withdrawn =
                told.stream().filter(id -> !identities.contains(id)).toList();
        told = identities;
        return new Content(
                RegEvent.MEDIA_TYPE, RegInfo.write(version, identities, withdrawn, contacts, clock.millis()));
    }

    @Override
    public void ended(EndReason reason) {
        whenOver.run();
    }

    @Override
    public void moved() {
        whenOver.run();
    }
}
