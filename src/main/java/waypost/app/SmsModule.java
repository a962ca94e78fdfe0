package waypost.app;

import io.micrometer.core.instrument.Gauge;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import waypost.proxy.Node;
import waypost.proxy.RoleName;
import waypost.sms.SmsService;
import waypost.sms.SmsSettings;
import waypost.sms.SmsView;
import waypost.sms.queue.Queues;
import waypost.sms.users.Directory;
import waypost.storage.Database;

/** Wires the SMS gateway. */
final class SmsModule implements Module {
    private @Nullable SmsView view;

    SmsModule(Basics basics, Node node, StorageModule storage, HssModule hss, ScscfModule scscf) {
        Database database = storage.database();
        Queues queues = new Queues(database, storage.cluster(), SmsSettings.policy(basics.settings()), basics.clock());
        if (hss.isPresent()) {
            hss.subscribers().onRelease((session, released) -> {
                queues.release(session, released);
                Directory.release(session, released, hss.identities());
            });
        }
        if (!basics.runs(RoleName.SMS)) {
            return;
        }
        Directory directory = new Directory(hss.identities(), hss.lookup().orElse(null), scscf::contactsOf, database);
        SmsService service = new SmsService(basics.settings(), node, database, queues, directory, basics.clock());
        node.provide(RoleName.SMS, service.gateway());
        scscf.onRegistered(service::onRegistered);
        Gauge.builder("waypost.sms.queues", queues, Queues::size).register(basics.meters());
        view = service.view();
    }

    /** Empty on a node without the role. */
    Optional<SmsView> view() {
        return Optional.ofNullable(view);
    }
}
