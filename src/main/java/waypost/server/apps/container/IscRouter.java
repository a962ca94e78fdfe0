package waypost.server.apps.container;

import java.io.Serializable;
import java.util.List;
import java.util.Properties;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.ar.SipApplicationRouter;
import javax.servlet.sip.ar.SipApplicationRouterInfo;
import javax.servlet.sip.ar.SipApplicationRoutingDirective;
import javax.servlet.sip.ar.SipApplicationRoutingRegion;
import javax.servlet.sip.ar.SipRouteModifier;
import javax.servlet.sip.ar.SipTargetedRequestInfo;
import javax.servlet.sip.ar.spi.SipApplicationRouterProvider;
import javax.sip.ServerTransaction;
import org.jspecify.annotations.Nullable;
import org.mobicents.servlet.sip.core.message.MobicentsSipServletRequest;
import waypost.sip.HeaderNames;
import waypost.sip.NameAddress;

/**
 * The application router (JSR 289 15). The filter criteria have chosen already, so what arrives goes to the one
 * application, in the region and for the subscriber that P-Served-User names, and what it sends leaves.
 */
public final class IscRouter extends SipApplicationRouterProvider implements SipApplicationRouter {
    private volatile @Nullable String application;

    @Override
    public SipApplicationRouter getSipApplicationRouter() {
        return this;
    }

    @Override
    public void applicationDeployed(List<String> names) {
        names.forEach(name -> application = name);
    }

    @Override
    public SipApplicationRouterInfo getNextApplication(
            SipServletRequest request,
            @Nullable SipApplicationRoutingRegion region,
            SipApplicationRoutingDirective directive,
            @Nullable SipTargetedRequestInfo target,
            @Nullable Serializable state) {
        boolean isArriving = ((MobicentsSipServletRequest) request).getTransaction() instanceof ServerTransaction;
        String header = isArriving ? request.getHeader(HeaderNames.P_SERVED_USER) : null;
        NameAddress served = header == null ? null : NameAddress.parse(header);
        return new SipApplicationRouterInfo(
                isArriving ? application : null,
                regionOf(served),
                served == null ? null : served.uri().bracketed(),
                null,
                SipRouteModifier.NO_ROUTE,
                null);
    }

    /** RFC 5502 6. */
    private static SipApplicationRoutingRegion regionOf(@Nullable NameAddress served) {
        if (served == null) {
            return SipApplicationRoutingRegion.NEUTRAL_REGION;
        }
        return "term".equals(served.param("sescase"))
                ? SipApplicationRoutingRegion.TERMINATING_REGION
                : SipApplicationRoutingRegion.ORIGINATING_REGION;
    }

    @Override
    public void applicationUndeployed(List<String> names) {}

    @Override
    public void init() {}

    @Override
    public void init(Properties properties) {}

    @Override
    public void destroy() {}
}
