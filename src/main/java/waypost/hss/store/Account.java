package waypost.hss.store;

import java.util.List;
import org.jspecify.annotations.Nullable;
import waypost.hss.PublicIdentity;
import waypost.hss.Subscriber;
import waypost.hss.Subscription;

/** All that the HSS knows of one subscriber. */
record Account(
        Subscription subscription,
        Secrets secrets,
        @Nullable Profile profile) {
    String privateId() {
        return subscription.privateId();
    }

    Subscriber view(@Nullable String scscf, String hss) {
        List<PublicIdentity> all = subscription.identities();
        return new Subscriber(
                privateId(),
                all.stream().map(identity -> identity.id().text()).toList(),
                all.stream()
                        .filter(PublicIdentity::barred)
                        .map(identity -> identity.id().text())
                        .toList(),
                secrets.password() != null,
                secrets.simKeys() != null,
                profile == null ? null : profile.xml(),
                subscription.media().isEmpty() ? "" : subscription.media().toString(),
                subscription.capabilities().mandatory(),
                subscription.capabilities().optional(),
                subscription.barred(),
                subscription.isService(),
                subscription.applicationServer(),
                scscf,
                hss);
    }
}
