package waypost.admin.service;

import java.util.Comparator;
import org.jspecify.annotations.Nullable;
import waypost.admin.http.Fields;
import waypost.admin.http.Paging;
import waypost.hss.Subscriber;
import waypost.hss.Subscribers;

/** A search of subscribers by {@code q} and {@code state}, in the order of {@code sort}. */
final class SubscriberQuery {
    /** In the order of a sort. A barred subscriber or a service is in no other state. */
    private enum State {
        REGISTERED,
        UNREGISTERED,
        BARRED,
        SERVICE;

        static State of(Subscriber subscriber) {
            if (subscriber.barred() || subscriber.service()) {
                return subscriber.barred() ? BARRED : SERVICE;
            }
            return subscriber.scscf() == null ? UNREGISTERED : REGISTERED;
        }
    }

    private SubscriberQuery() {}

    static Paging.Page<Subscriber> page(Subscribers subscribers, Fields query, Paging paging) {
        State state = query.choice("state", State.class);
        Comparator<Subscriber> order = query.parsed("sort", SubscriberQuery::order);
        return paging.slice(subscribers.search(query.text("q"), 0, Integer.MAX_VALUE).items().stream()
                .filter(subscriber -> state == null || State.of(subscriber) == state)
                .sorted(order)
                .toList());
    }

    private static Comparator<Subscriber> order(String sort) {
        boolean isDescending = sort.startsWith("-");
        Comparator<Subscriber> order = switch (sort.substring(isDescending ? 1 : 0)) {
            case "", "privateId" -> Comparator.comparing(Subscriber::privateId);
            case "publicId" ->
                Comparator.comparing(subscriber -> subscriber.publicIds().get(0));
            case "number" ->
                Comparator.comparing(SubscriberQuery::numberOf, Comparator.nullsLast(Comparator.naturalOrder()));
            case "state" -> Comparator.comparing(State::of);
            default ->
                throw new IllegalArgumentException(
                        "expected privateId, publicId, number or state; with a minus in front for the last first");
        };
        return isDescending ? order.reversed() : order;
    }

    private static @Nullable String numberOf(Subscriber subscriber) {
        for (String id : subscriber.publicIds()) {
            if (id.startsWith("tel:")) {
                return id;
            }
        }
        return null;
    }
}
