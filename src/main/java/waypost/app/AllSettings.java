package waypost.app;

import java.util.List;
import waypost.config.Catalog;

/** The classes that declare settings, in the order that {@code conf/waypost.yaml} lists them. */
public final class AllSettings {
    public static final Catalog CATALOG = new Catalog(List.of(
            waypost.proxy.NodeSettings.class,
            waypost.config.HttpSettings.class,
            waypost.config.TlsSettings.class,
            waypost.keys.KeySettings.class,
            waypost.transport.LimitSettings.class,
            waypost.admin.AdminSettings.class,
            waypost.storage.StorageSettings.class,
            waypost.diameter.peer.DiameterSettings.class,
            waypost.hss.HssSettings.class,
            waypost.identity.NumberSettings.class,
            waypost.routing.RoutingSettings.class,
            waypost.pcscf.PcscfSettings.class,
            waypost.dialog.DialogSettings.class,
            waypost.icscf.IcscfSettings.class,
            waypost.thig.ThigSettings.class,
            waypost.scscf.ScscfSettings.class,
            waypost.apps.AppSettings.class,
            waypost.media.MediaSettings.class,
            waypost.media.bearer.BearerSettings.class,
            waypost.media.rx.RxSettings.class,
            waypost.media.n5.N5Settings.class,
            waypost.relay.RelaySettings.class,
            waypost.presence.PresenceSettings.class,
            waypost.sms.SmsSettings.class,
            waypost.mmtel.MmtelSettings.class,
            waypost.trace.TraceSettings.class,
            waypost.records.RecordSettings.class));

    private AllSettings() {}
}
