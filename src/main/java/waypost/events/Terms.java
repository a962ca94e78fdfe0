package waypost.events;

/**
 * What a subscription is for. It is stored with the dialog.
 *
 * @param resource what is watched, in the form that {@link Notifier#subscriptionsTo} is asked with
 * @param subscriber who watches; the limit on subscriptions counts by this
 * @param detail whatever else the package needs to open the subscription after a restart, or empty
 * @param required an option tag for the Require header of each 200 and NOTIFY, or empty
 */
public record Terms(String resource, String subscriber, String detail, String required) {

    public Terms(String resource, String subscriber) {
        this(resource, subscriber, "", "");
    }
}
