package waypost.server.host;

import javax.servlet.ServletContext;
import javax.servlet.sip.ar.spi.SipApplicationRouterProvider;
import org.jspecify.annotations.Nullable;
import org.mobicents.servlet.sip.core.SipApplicationDispatcherImpl;
import org.mobicents.servlet.sip.core.SipService;
import org.mobicents.servlet.sip.startup.StaticServiceHolder;

/** Restcomm's dispatcher, with one application. */
final class SipHost {
    private final SipApplicationDispatcherImpl dispatcher;
    private @Nullable HostedApplication application;

    SipHost() {
        System.setProperty(SipApplicationRouterProvider.class.getName(), SingleApplicationRouter.class.getName());
        SipService service = Adapter.of(SipService.class, new HostedService(this::dispatcher));
        publish(service);
        dispatcher = new SipApplicationDispatcherImpl();
        dispatcher.setSipService(service);
        dispatcher.getSipFactory().initialize("gov.nist", false);
        dispatcher.setDomain("waypost");
        dispatcher.setGatherStatistics(false);
        java.lang.management.ManagementFactory.getPlatformMBeanServer();
        NoUsageReport.installIn(dispatcher);
        dispatcher.init();
    }

    /** Restcomm finds its host through a static field, so a JVM holds one node. */
    private static void publish(SipService service) {
        StaticServiceHolder.sipStandardService = service;
    }

    private SipApplicationDispatcherImpl dispatcher() {
        return dispatcher;
    }

    void deploy(SipDescriptor descriptor, ServletContext web) {
        dispatcher.start();

        dispatcher.putInService();
        application = new HostedApplication(descriptor, web, dispatcher);
        application.start();
    }

    void stop() {
        if (application != null) {
            application.stop();
        }
    }
}
