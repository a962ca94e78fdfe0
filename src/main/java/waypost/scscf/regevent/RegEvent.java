package waypost.scscf.regevent;

import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import waypost.auth.ServiceRoute;
import waypost.config.Settings;
import waypost.events.EndReason;
import waypost.events.EventPackage;
import waypost.events.Expiry;
import waypost.events.Feed;
import waypost.events.Notifier;
import waypost.events.NotifierLimits;
import waypost.events.Subscription;
import waypost.events.Terms;
import waypost.identity.PublicId;
import waypost.net.Cause;
import waypost.net.Refusal;
import waypost.net.Scheduler;
import waypost.proxy.Hop;
import waypost.scscf.ScscfSettings;
import waypost.scscf.binding.Bindings;
import waypost.scscf.binding.Registration;
import waypost.scscf.binding.RegistrationTable;
import waypost.scscf.binding.Update;
import waypost.scscf.service.Profiles;
import waypost.scscf.users.Directory;
import waypost.sip.HeaderNames;
import waypost.sip.NameAddress;
import waypost.sip.Params;
import waypost.sip.Uri;

/** Who may watch a registration, and when they are told. Subscriptions are filed under the private identity. */
public final class RegEvent implements EventPackage {
    static final String MEDIA_TYPE = "application/reginfo+xml";
    private static final String NAME = "reg";
    private static final Duration DEFAULT_EXPIRY = Duration.ofSeconds(3761);
    private static final Duration LONGEST = Duration.ofDays(7);
    private static final int WATCHERS_PER_CONTACT = 5;

    private final Directory directory;
    private final RegistrationTable table;
    private final Profiles profiles;
    private final Notifier notifier;
    private final Scheduler scheduler;
    private final Clock clock;
    private final Map<Subscription, RegFeed> feeds = new HashMap<>();

    public RegEvent(
            Directory directory,
            RegistrationTable table,
            Profiles profiles,
            Notifier notifier,
            Scheduler scheduler,
            Clock clock) {
        this.directory = directory;
        this.table = table;
        this.profiles = profiles;
        this.notifier = notifier;
        this.scheduler = scheduler;
        this.clock = clock;
    }

    /** One P-CSCF or server watches many users, so only the watchers of each user are limited. */
    public static NotifierLimits limits(Settings settings) {
        return new NotifierLimits(
                new Expiry(settings.get(ScscfSettings.MIN_EXPIRES), LONGEST),
                Integer.MAX_VALUE,
                settings.get(ScscfSettings.MAX_CONTACTS) * WATCHERS_PER_CONTACT,
                Duration.ZERO);
    }

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public String mediaType() {
        return MEDIA_TYPE;
    }

    @Override
    public Duration defaultExpiry() {
        return DEFAULT_EXPIRY;
    }

    @Override
    public CompletableFuture<Terms> admit(Hop hop) {
        List<NameAddress> asserted = hop.request().addresses(HeaderNames.P_ASSERTED_IDENTITY);
        return directory.callee(hop.request().uri()).thenApply(user -> {
            PublicId id = user.identity().id();
            String privateId = user.subscription().privateId();
            Uri watcher = asserted.stream()
                    .map(NameAddress::uri)
                    .filter(uri -> mayWatch(uri, user.subscription()))
                    .findFirst()
                    .orElseThrow(() -> new Refusal(
                            403,
                            "not-your-registration",
                            "Only " + id + ", its P-CSCFs and its application servers may watch its registration."));
            if (table.contactsOf(user.subscription()).isEmpty()) {
                throw new Refusal(
                        480,
                        Cause.of("not-registered", id + " has no registration to watch.")
                                .fixAt(Cause.Place.REGISTRATIONS, privateId));
            }
            return new Terms(
                    privateId,
                    watcher.withParams(Params.NONE).toString(),
                    ServiceRoute.registrationIn(hop.route()),
                    "");
        });
    }

    /** TS 24.229 5.4.2.1.1. A server's identity names no user, or the one in its criterion, so no subscriber can pose as one. */
    private boolean mayWatch(Uri watcher, waypost.hss.Subscription user) {
        Stream<Uri> proxies = table.contactsOf(user).stream()
                .flatMap(binding -> binding.pathEntries().stream())
                .map(NameAddress::uri);
        return directory.belongsTo(watcher, user)
                || Stream.concat(proxies, profiles.serversOf(user))
                        .anyMatch(known -> known.host().equalsIgnoreCase(watcher.host())
                                && (watcher.user().isEmpty() || watcher.user().equals(known.user())));
    }

    /** Whether what admitted a watcher still holds. A phone's terms name its binding. */
    private boolean mayStillWatch(Terms terms, Registration registration) {
        return mayWatch(Uri.parse(terms.subscriber()), registration.user())
                && (terms.detail().isEmpty()
                        || registration.bindings().stream()
                                .anyMatch(binding -> binding.id().equals(terms.detail())));
    }

    @Override
    public CompletableFuture<Feed> open(Subscription subscription) {
        Registration registration = table.get(subscription.terms().resource());
        if (registration == null || !mayStillWatch(subscription.terms(), registration)) {
            scheduler.execute(() -> subscription.end(EndReason.NORESOURCE));
            return CompletableFuture.completedFuture((version, full) -> null);
        }
        RegFeed feed = new RegFeed(
                registration.user().usableIds(),
                Registration.ordinary(registration.bindings()),
                clock,
                () -> feeds.remove(subscription));
        feeds.put(subscription, feed);
        return CompletableFuture.completedFuture(feed);
    }

    public void onUpdate(Update update) {
        take(update).run();
    }

    /** Tells the watchers only once the phone has its 200, which some handsets must see first. */
    public void onUpdate(Update update, Bindings source) {
        if (!notifier.subscriptionsTo(NAME, update.after().privateId()).isEmpty()) {
            source.afterAnswer(update.after().privateId(), take(update));
        }
    }

    /** Brings the feeds up to date, and returns what tells their watchers. */
    private Runnable take(Update update) {
        boolean isNews = !Registration.ordinary(update.before().bindings())
                        .equals(Registration.ordinary(update.after().bindings()))
                || !update.before()
                        .user()
                        .usableIds()
                        .equals(update.after().user().usableIds());
        boolean mayVoid = update.changesUser() || !update.ended().isEmpty();
        List<Runnable> notices = new ArrayList<>();
        for (Subscription subscription :
                notifier.subscriptionsTo(NAME, update.after().privateId())) {
            RegFeed feed = feeds.get(subscription);
            if (feed != null) {
                feed.take(update);
            }
            if (update.endsRegistration()) {
                notices.add(() -> subscription.end(EndReason.NORESOURCE));
            } else if (mayVoid && !mayStillWatch(subscription.terms(), update.after())) {
                notices.add(() -> subscription.end(EndReason.DEACTIVATED));
            } else if (isNews) {
                notices.add(subscription::changed);
            }
        }
        return () -> notices.forEach(Runnable::run);
    }
}
