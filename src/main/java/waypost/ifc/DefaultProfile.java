package waypost.ifc;

import java.util.List;
import waypost.sip.HeaderNames;
import waypost.sip.Methods;
import waypost.sip.Uri;

/** The criteria of a subscriber who has none. They lead to presence, call services and SMS, registered or not. */
public final class DefaultProfile {
    private static final int PRESENCE_PRIORITY = 10;
    private static final int MMTEL_PRIORITY = 20;
    private static final int SMS_PRIORITY = 30;
    private static final int METHOD_GROUP = 0;
    private static final int EVENT_GROUP = 1;
    private static final int SIDE_GROUP = 2;
    private static final int CONTENT_GROUP = 1;
    private static final int OTHER_SIDE_GROUP = 3;

    private DefaultProfile() {}

    public static FilterCriteria with(Uri presenceServer) {
        // Publications, watcher info and resource lists are served on the sender's side. Other
        // subscriptions are served on the side of the user that they name.
        List<Trigger> triggers = List.of(
                method(Methods.PUBLISH),
                method(Methods.SUBSCRIBE),
                in(EVENT_GROUP, Condition.SipHeader.of(HeaderNames.EVENT, "^presence(\\.winfo)*\\s*(;|$)")),
                in(SIDE_GROUP, new Condition.Case(SessionCase.TERMINATING_REGISTERED)),
                in(SIDE_GROUP, new Condition.Case(SessionCase.TERMINATING_UNREGISTERED)),
                in(SIDE_GROUP, new Condition.Method(Methods.PUBLISH, List.of())),
                in(SIDE_GROUP, Condition.SipHeader.of(HeaderNames.EVENT, "winfo")),
                in(SIDE_GROUP, Condition.SipHeader.of(HeaderNames.REQUIRE, "recipient-list-subscribe")),
                in(SIDE_GROUP, Condition.SipHeader.of(HeaderNames.SUPPORTED, "eventlist")));
        Criterion presence = new Criterion(
                PRESENCE_PRIORITY,
                new TriggerPoint(true, triggers),
                ApplicationServer.at(presenceServer, true),
                Criterion.Part.COMMON);
        return new FilterCriteria(List.of(presence), List.of());
    }

    /** Every call, and on the side of the user that they name, subscriptions to busy lamps and waiting messages. */
    public static Criterion mmtel(Uri server) {
        int calls = 0;
        int registered = 1;
        int unregistered = 2;
        List<Integer> lamps = List.of(registered, unregistered);
        List<Trigger> triggers = List.of(
                in(calls, new Condition.Method(Methods.INVITE, List.of())),
                new Trigger(new Condition.Method(Methods.SUBSCRIBE, List.of()), false, lamps),
                new Trigger(
                        Condition.SipHeader.of(HeaderNames.EVENT, "^(dialog|message-summary)\\s*(;|$)"), false, lamps),
                in(registered, new Condition.Case(SessionCase.TERMINATING_REGISTERED)),
                in(unregistered, new Condition.Case(SessionCase.TERMINATING_UNREGISTERED)));
        return new Criterion(
                MMTEL_PRIORITY,
                new TriggerPoint(false, triggers),
                ApplicationServer.at(server, true),
                Criterion.Part.COMMON);
    }

    /**
     * An SMS on its sender's side, and what softphones send on its recipient's, who may take only SMS.
     * Softphones need no
     * gateway, so a request goes on if the gateway fails.
     */
    public static Criterion sms(Uri gateway) {
        Condition pdu = Condition.SipHeader.of(HeaderNames.CONTENT_TYPE, "(?i)^application/vnd\\.3gpp\\.sms\\s*(;|$)");
        Condition text = Condition.SipHeader.of(
                HeaderNames.CONTENT_TYPE,
                "(?i)^(text/plain|message/imdn\\+xml|application/im-iscomposing\\+xml)\\s*(;|$)");
        List<Trigger> triggers = List.of(
                method(Methods.MESSAGE),
                new Trigger(pdu, false, List.of(CONTENT_GROUP, SIDE_GROUP)),
                new Trigger(text, false, List.of(CONTENT_GROUP, OTHER_SIDE_GROUP)),
                in(SIDE_GROUP, new Condition.Case(SessionCase.TERMINATING_REGISTERED)),
                in(SIDE_GROUP, new Condition.Case(SessionCase.TERMINATING_UNREGISTERED)),
                in(OTHER_SIDE_GROUP, new Condition.Case(SessionCase.ORIGINATING)));
        return new Criterion(
                SMS_PRIORITY,
                new TriggerPoint(true, triggers),
                ApplicationServer.at(gateway, false),
                Criterion.Part.COMMON);
    }

    /** Tells a gateway on another node who has registered, and with which contacts (TS 24.341 5.3.3.2). */
    public static Criterion smsRegistration(Uri gateway) {
        Condition register =
                new Condition.Method(Methods.REGISTER, List.of(RegistrationType.INITIAL, RegistrationType.REFRESH));
        return new Criterion(
                SMS_PRIORITY + 1,
                new TriggerPoint(true, List.of(in(METHOD_GROUP, register))),
                new ApplicationServer(gateway, false, "", false, true),
                Criterion.Part.COMMON);
    }

    private static Trigger method(String name) {
        return in(METHOD_GROUP, new Condition.Method(name, List.of()));
    }

    private static Trigger in(int group, Condition condition) {
        return new Trigger(condition, false, List.of(group));
    }
}
