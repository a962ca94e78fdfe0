package waypost.presence.lists;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import waypost.events.EndReason;
import waypost.events.Feed;
import waypost.events.Futures;
import waypost.events.Subscription;
import waypost.events.Terms;
import waypost.identity.PublicId;
import waypost.net.Refusal;
import waypost.presence.body.Bodies;
import waypost.presence.state.DocumentReader;
import waypost.presence.state.Presentities;
import waypost.presence.state.Presentity;
import waypost.presence.state.Watch;
import waypost.presence.users.Directory;
import waypost.presence.users.Interest;
import waypost.presence.users.Parties;
import waypost.presence.users.Requester;
import waypost.presence.users.User;
import waypost.proxy.Hop;
import waypost.proxy.Node;
import waypost.sip.HeaderNames;
import waypost.sip.NameAddress;
import waypost.sip.Params;
import waypost.sip.SipRequest;
import waypost.sip.Uri;
import waypost.xcap.Document;
import waypost.xml.XmlParser;

/** Serves users their own lists. A list's URI means something only to its owner, so nobody can claim another's. */
public final class ListServer {
    /** The most subscriptions to lists that one user may hold. */
    public static final int MOST_PER_USER = 16;

    static final String EVENTLIST = "eventlist";

    private static final String INLINE = "recipient-list-subscribe";
    private static final int MAX_DEPTH = 24;

    /** The option tags that lists bring. */
    public static final List<String> OPTIONS = List.of(EVENTLIST, INLINE);

    /** The most members of a list, and the most bytes of one in a SUBSCRIBE. */
    public record Limits(int members, int bytes) {}

    private final Node node;
    private final Directory directory;
    private final Presentities presentities;
    private final BackEnds backEnds;
    private final Limits limits;

    public ListServer(Node node, Directory directory, Presentities presentities, BackEnds backEnds, Limits limits) {
        this.node = node;
        this.directory = directory;
        this.presentities = presentities;
        this.backEnds = backEnds;
        this.limits = limits;
    }

    public static boolean serves(Terms terms) {
        return EVENTLIST.equals(terms.required());
    }

    /** Whether a new SUBSCRIBE carries a list, or names one of its sender's. */
    public CompletableFuture<Boolean> isForList(SipRequest request, Parties parties) {
        User sender = parties.sender();
        if (carriesList(request) || sender == null) {
            return CompletableFuture.completedFuture(carriesList(request));
        }
        return presentities.get(sender.key()).thenCompose(owner -> {
            List<Document> services = owner.documents().stream()
                    .filter(document -> document.auid().equals(ListDocuments.SERVICES))
                    .toList();
            return resolve(
                    services,
                    0,
                    sender,
                    resolver -> resolver.service(parties.target()).isPresent());
        });
    }

    public CompletableFuture<Terms> admit(Hop hop, Parties parties) {
        SipRequest request = hop.request();
        User sender = parties.sender();
        if (sender == null) {
            throw new Refusal(
                    403, "list-of-stranger", "Lists are only for this server's own users, and the sender is not one.");
        }
        if (!carriesList(request) && !request.lists(HeaderNames.SUPPORTED, EVENTLIST)) {
            throw new Refusal(
                            421,
                            "eventlist-required",
                            parties.target() + " is a list, and the phone does not support lists.")
                    .with(HeaderNames.REQUIRE, EVENTLIST);
        }
        return presentities
                .get(sender.key())
                .thenCompose(owner -> membersAskedFor(request, parties.target(), owner, sender))
                .thenApply(members -> {
                    if (members.size() > limits.members()) {
                        throw new Refusal(
                                413,
                                "list-too-long",
                                "The list has " + members.size() + " members, and presence.max-list-size is "
                                        + limits.members() + ".");
                    }
                    hop.note(parties.target() + " is a list of " + members.size()
                            + "; each member's own rules decide what it shows.");
                    Requester watcher = parties.withheld() ? Requester.ANONYMOUS : parties.asserted();
                    return new ListInterest(
                                    new Interest(watcher, directory.asAsked(request.uri())),
                                    sender,
                                    Dialect.of(request),
                                    scscfOf(request),
                                    carriesList(request) ? members : null)
                            .terms();
                });
    }

    public CompletableFuture<Feed> open(Subscription subscription) {
        ListInterest list = ListInterest.of(subscription);
        ListFeed feed = new ListFeed(
                subscription,
                list,
                node.domain(),
                (entry, onChange) -> member(subscription, list, entry, onChange),
                node.scheduler());
        List<Entry> inline = list.inline();
        if (inline != null) {
            feed.setMembers(inline);
            return feed.ready();
        }
        return presentities.get(list.owner().key()).thenCompose(owner -> {
            Runnable follow = () -> follow(subscription, list, owner, feed);
            owner.listenToDocuments(follow);
            feed.onClose(() -> owner.ignoreDocuments(follow));
            follow.run();
            return feed.ready();
        });
    }

    /** A NOTIFY from another network, about a member of a list. */
    public void onNotify(Hop hop) {
        backEnds.onNotify(hop);
    }

    private CompletableFuture<List<Entry>> membersAskedFor(
            SipRequest request, String target, Presentity owner, User user) {
        if (!carriesList(request)) {
            return storedMembers(target, owner.documents(), user).thenApply(members -> members.orElse(List.of()));
        }
        byte[] carried = Bodies.content(request, ListDocuments.LISTS_TYPE, limits.bytes());
        XmlParser parser = new XmlParser(limits.bytes(), MAX_DEPTH);
        return resolve(
                owner.documents(),
                carried.length,
                user,
                resolver -> Bodies.parse(carried, bytes -> resolver.membersOfDocument(parser.parse(bytes))));
    }

    private CompletableFuture<Optional<List<Entry>>> storedMembers(String target, List<Document> documents, User user) {
        return resolve(documents, 0, user, resolver -> resolver.service(target).map(resolver::membersOfService));
    }

    private <T> CompletableFuture<T> resolve(
            List<Document> documents, int carriedBytes, User user, Function<ListResolver, T> reading) {
        return presentities
                .reader()
                .read(
                        DocumentReader.sizeOf(documents) + carriedBytes,
                        () -> reading.apply(new ListResolver(documents, user, directory.identities())));
    }

    /** A reading that a later edit has overtaken is dropped, since that edit has started its own. */
    private void follow(Subscription subscription, ListInterest list, Presentity owner, ListFeed feed) {
        List<Document> documents = owner.documents();
        Futures.whenDone(
                storedMembers(
                        directory
                                .identities()
                                .of(Uri.parse(list.interest().entity()))
                                .text(),
                        documents,
                        list.owner()),
                node.scheduler(),
                members -> {
                    if (feed.isClosed() || !documents.equals(owner.documents())) {
                        return;
                    }
                    if (members.isPresent() && members.get().size() <= limits.members()) {
                        feed.setMembers(members.get());
                    } else {
                        end(subscription, feed, members.isEmpty() ? EndReason.NORESOURCE : EndReason.DEACTIVATED);
                    }
                },
                failure -> end(subscription, feed, EndReason.DEACTIVATED));
    }

    /** A deactivated phone subscribes again, and is then told which limit its list has passed. */
    private static void end(Subscription subscription, ListFeed feed, EndReason reason) {
        if (!feed.isClosed()) {
            feed.setMembers(List.of());
            subscription.end(reason);
        }
    }

    private CompletableFuture<Member> member(
            Subscription subscription, ListInterest list, Entry entry, Runnable onChange) {
        Uri uri = Uri.parse(entry.uri());
        PublicId id = directory.identities().of(uri);
        boolean isElsewhere = directory.isElsewhere(id, list.owner().key());
        CompletableFuture<Optional<User>> user = isElsewhere && !directory.hasHss()
                ? CompletableFuture.completedFuture(Optional.empty())
                : directory.find(id);
        return Futures.on(node.scheduler(), user).thenCompose(found -> {
            if (found.isPresent()) {
                return presentities.get(found.get().key()).thenApply(presentity -> {
                    Watch watch = new Watch(
                            presentity, subscription, list.interest().watcher(), id.text(), directory.asAsked(uri));
                    watch.start(onChange);
                    return new Member.Local(watch);
                });
            }
            boolean isReachable = isElsewhere && list.scscf() != null && !subscription.isFetch();
            Member absent = () -> isElsewhere ? null : MemberState.terminated(EndReason.NORESOURCE);
            return CompletableFuture.completedFuture(isReachable ? backEnds.subscribe(list, id, onChange) : absent);
        });
    }

    private static boolean carriesList(SipRequest request) {
        return request.lists(HeaderNames.REQUIRE, INLINE) || request.mediaType().equals(ListDocuments.LISTS_TYPE);
    }

    /** The S-CSCF's own entry in Route, as an application server uses it for requests of its own (TS 24.229 5.7.3). */
    private static @Nullable Uri scscfOf(SipRequest request) {
        NameAddress next = request.address(HeaderNames.ROUTE);
        if (next == null) {
            return null;
        }
        String transport = next.uri().param("transport");
        Uri bare = next.uri().withParams(transport == null ? Params.NONE : Params.NONE.with("transport", transport));
        return bare.withParam("lr", null).withParam("orig", null);
    }
}
