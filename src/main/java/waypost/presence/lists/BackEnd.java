package waypost.presence.lists;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import waypost.events.Content;
import waypost.events.EndReason;
import waypost.identity.PublicId;
import waypost.net.Scheduler;
import waypost.presence.pidf.Pidf;
import waypost.presence.pidf.PidfMerge;
import waypost.proxy.Node;
import waypost.proxy.RoleName;
import waypost.sip.CSeq;
import waypost.sip.HeaderNames;
import waypost.sip.Methods;
import waypost.sip.NameAddress;
import waypost.sip.Params;
import waypost.sip.SipRequest;
import waypost.sip.SipText;
import waypost.sip.Tokens;
import waypost.sip.Uri;
import waypost.xml.XmlElement;

/**
 * A subscription to one member in another network, made in the name of the list's owner. It is not stored: after a
 * restart a new one is made, and the old one's next NOTIFY gets 481.
 */
final class BackEnd implements Member {
    private static final long SECONDS = 3600;
    private static final long SHORTEST_SECONDS = 10;
    private static final Duration SOON = Duration.ofSeconds(5);
    private static final Duration LATER = Duration.ofMinutes(5);
    private static final Duration LAST_NOTIFY = Duration.ofSeconds(32);

    private final Node node;
    private final Map<String, BackEnd> byCallId;
    private final ListInterest list;
    private final PublicId member;
    private final Runnable onChange;
    /** The next SUBSCRIBE: once the first NOTIFY has made the dialog, it is one within that. */
    private SipRequest subscribe;

    private Scheduler.Timeout timer = () -> {};
    private @Nullable MemberState state;
    private long remoteCSeq;
    private boolean ended;

    BackEnd(Node node, Map<String, BackEnd> byCallId, ListInterest list, PublicId member, Runnable onChange) {
        this.node = node;
        this.byCallId = byCallId;
        this.list = list;
        this.member = member;
        this.onChange = onChange;
        this.subscribe = initial();
    }

    void start() {
        remoteCSeq = -1;
        byCallId.put(subscribe.callId(), this);
        send(SECONDS);
    }

    @Override
    public @Nullable MemberState state() {
        return state;
    }

    @Override
    public void end(EndReason reason) {
        ended = true;
        timer.cancel();
        if (subscribe.isInDialog()) {
            send(0);
            node.scheduler().after(LAST_NOTIFY, () -> byCallId.remove(subscribe.callId()));
        } else {
            byCallId.remove(subscribe.callId());
        }
    }

    @Override
    public void detach() {
        end(EndReason.DEACTIVATED);
    }

    /** Only the first fork to answer is kept (RFC 3856 6.9). */
    boolean holds(SipRequest notify) {
        return notify.toTag().equals(subscribe.fromTag())
                && (!subscribe.isInDialog() || notify.fromTag().equals(subscribe.toTag()));
    }

    void notified(SipRequest notify, @Nullable XmlElement presence) {
        if (ended || notify.cseq().number() <= remoteCSeq) {
            return;
        }
        remoteCSeq = notify.cseq().number();
        follow(notify);
        Params status = Params.parse(Objects.requireNonNullElse(notify.header(HeaderNames.SUBSCRIPTION_STATE), "")
                .toLowerCase(Locale.ROOT));
        if (status.has("terminated")) {
            String reason = status.get("reason");
            failed("rejected".equals(reason) ? 403 : "noresource".equals(reason) ? 404 : 481);
            return;
        }
        refreshWithin(status.get("expires"));
        if (!status.has("active")) {
            become(MemberState.PENDING);
        } else if (presence != null) {
            XmlElement valid = PidfMerge.of(List.of(new PidfMerge.Source(presence, 0)));
            become(MemberState.active(new Content(Pidf.MEDIA_TYPE, Pidf.write(valid, member.text()))));
        } else if (state == null || state.document() == null) {
            become(MemberState.active(null));
        }
    }

    /** RFC 6665 4.4.1: the NOTIFY, not the 200, makes the dialog. */
    private void follow(SipRequest notify) {
        if (!subscribe.isInDialog()) {
            subscribe = subscribe
                    .withAddresses(HeaderNames.TO, List.of(notify.from()))
                    .withAddresses(HeaderNames.ROUTE, notify.addresses(HeaderNames.RECORD_ROUTE));
        }
        NameAddress contact = notify.address(HeaderNames.CONTACT);
        subscribe = contact == null ? subscribe : subscribe.withUri(contact.uri());
    }

    private SipRequest initial() {
        boolean isAnonymous = list.interest().watcher().isAnonymous();
        NameAddress from =
                NameAddress.of(Uri.parse(list.interest().watcher().uri())).withParam("tag", Tokens.tag());
        SipRequest request = SipRequest.of(
                        Methods.SUBSCRIBE, member.uri(), from, NameAddress.of(member.uri()), Tokens.callId(), 0)
                .push(HeaderNames.ROUTE, Objects.requireNonNull(list.scscf()))
                .append(
                        HeaderNames.P_ASSERTED_IDENTITY,
                        "<"
                                + (isAnonymous
                                        ? list.owner().key()
                                        : list.interest().watcher().uri()) + ">")
                .append(
                        HeaderNames.CONTACT,
                        node.uri(RoleName.PRESENCE).withoutParam("lr").bracketed())
                .append(HeaderNames.EVENT, "presence")
                .append(HeaderNames.ACCEPT, Pidf.MEDIA_TYPE);
        return isAnonymous ? request.append(HeaderNames.PRIVACY, "id") : request;
    }

    private void send(long seconds) {
        subscribe = subscribe
                .with(HeaderNames.CSEQ, new CSeq(subscribe.cseq().number() + 1, Methods.SUBSCRIBE).toString())
                .with(HeaderNames.EXPIRES, Long.toString(seconds));
        String callId = subscribe.callId();
        node.send(RoleName.PRESENCE, subscribe, response -> {
            if (ended || !callId.equals(subscribe.callId())) {
                return;
            }
            if (!response.isSuccess()) {
                failed(response.status());
            } else if (subscribe.isInDialog()) {
                refreshWithin(Objects.requireNonNullElse(response.header(HeaderNames.EXPIRES), Long.toString(seconds)));
            } else {
                schedule(LAST_NOTIFY, () -> failed(408));
            }
        });
    }

    private void refreshWithin(@Nullable String expires) {
        boolean isNumber =
                expires != null && !expires.isEmpty() && expires.chars().allMatch(c -> c >= '0' && c <= '9');
        long seconds = expires != null && isNumber ? SipText.number(expires, HeaderNames.EXPIRES) : SECONDS;
        schedule(Duration.ofSeconds(Math.max(Math.min(seconds, SECONDS), SHORTEST_SECONDS) / 2), () -> send(SECONDS));
    }

    /** A refusal stands for as long as the list's subscription. Anything else is tried again in a new dialog. */
    private void failed(int status) {
        byCallId.remove(subscribe.callId());
        subscribe = initial();
        timer.cancel();
        switch (status) {
            case 403, 603 -> become(MemberState.terminated(EndReason.REJECTED));
            case 404, 489, 604 -> become(MemberState.terminated(EndReason.NORESOURCE));
            default -> {
                become(MemberState.terminated(EndReason.TIMEOUT));
                schedule(status == 481 ? SOON : LATER, this::start);
            }
        }
    }

    private void schedule(Duration delay, Runnable task) {
        timer.cancel();
        timer = node.scheduler().after(delay, task);
    }

    private void become(MemberState next) {
        state = next;
        onChange.run();
    }
}
