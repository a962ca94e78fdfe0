package waypost.events;

import java.time.Duration;

/**
 * The bounds of one notifier.
 *
 * @param perSubscriber the most subscriptions that one subscriber may hold
 * @param perResource the most subscriptions to one resource, for each package
 * @param spacing the least time between two NOTIFYs that report changes on one dialog
 */
public record NotifierLimits(Expiry expiry, int perSubscriber, int perResource, Duration spacing) {}
