package waypost.ifc;

import java.util.List;
import waypost.sip.HeaderNames;
import waypost.sip.Methods;
import waypost.sip.Uri;

/** The criteria of a subscriber who has none: presence goes to the presence server, registered or not. */
public final class DefaultProfile {
    private static final int PRIORITY = 10;
    private static final int METHOD_GROUP = 0;
    private static final int EVENT_GROUP = 1;
    private static final int SIDE_GROUP = 2;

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
                PRIORITY,
                new TriggerPoint(true, triggers),
                ApplicationServer.at(presenceServer, true),
                Criterion.Part.COMMON);
        return new FilterCriteria(List.of(presence), List.of());
    }

    private static Trigger method(String name) {
        return in(METHOD_GROUP, new Condition.Method(name, List.of()));
    }

    private static Trigger in(int group, Condition condition) {
        return new Trigger(condition, false, List.of(group));
    }
}
