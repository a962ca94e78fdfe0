package waypost.server.host;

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
import org.jspecify.annotations.Nullable;

/** Sends every new request to the one deployed application, and lets what that application sends leave (JSR 289 15). */
public final class SingleApplicationRouter extends SipApplicationRouterProvider implements SipApplicationRouter {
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
    public void applicationUndeployed(List<String> names) {
        application = null;
    }

    @Override
    public SipApplicationRouterInfo getNextApplication(
            SipServletRequest request,
            @Nullable SipApplicationRoutingRegion region,
            SipApplicationRoutingDirective directive,
            @Nullable SipTargetedRequestInfo target,
            @Nullable Serializable state) {
        String next = state == null ? application : null;
        return new SipApplicationRouterInfo(
                next, SipApplicationRoutingRegion.NEUTRAL_REGION, null, null, SipRouteModifier.NO_ROUTE, "visited");
    }

    @Override
    public void init() {}

    @Override
    public void init(Properties properties) {}

    @Override
    public void destroy() {}
}
