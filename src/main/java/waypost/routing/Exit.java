package waypost.routing;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import waypost.config.Settings;
import waypost.config.Values;
import waypost.proxy.NodeAddress;
import waypost.proxy.NodeSettings;
import waypost.proxy.RoleName;
import waypost.sip.HeaderNames;
import waypost.sip.SipRequest;
import waypost.sip.Uri;

/** The way out of a network that hides itself (TS 24.229 5.4.3.2: the border goes on top of Route). */
public final class Exit {
    private final @Nullable Uri thig;

    /** @param isHiding whether this network has a THIG */
    public Exit(Settings settings, NodeAddress self, boolean isHiding) {
        Optional<Uri> given = settings.get(RoutingSettings.EXIT);
        if (given.isEmpty() && isHiding && settings.get(NodeSettings.ROLES).contains(RoleName.ICSCF)) {
            thig = self.uri(RoleName.THIG);
        } else if (given.isPresent() || isHiding) {
            Uri place = given.orElseGet(() -> Values.sipUri(settings.get(NodeSettings.DOMAIN)));
            thig = place.withUser(RoleName.THIG.user()).withParam("lr", null);
        } else {
            thig = null;
        }
    }

    /**
     * Call this on an initial request that is bound for another network or a gateway. Requests that follow a Path or a
     * dialog's route need no call, since those already hold the THIG.
     */
    public SipRequest toOtherNetwork(SipRequest request) {
        return thig == null ? request : request.push(HeaderNames.ROUTE, thig);
    }
}
