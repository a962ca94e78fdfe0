package waypost.sms;

import java.time.Clock;
import java.time.Duration;
import java.util.List;
import waypost.config.Settings;
import waypost.hss.Subscription;
import waypost.proxy.Node;
import waypost.sip.NameAddress;
import waypost.sms.queue.MessageLog;
import waypost.sms.queue.Queues;
import waypost.sms.users.Devices;
import waypost.sms.users.Directory;
import waypost.sms.users.LastRegistration;
import waypost.storage.Database;

/** The SMS gateway's parts, put together. */
public final class SmsService {
    private static final Duration PRUNE_PERIOD = Duration.ofMinutes(1);

    private final Directory directory;
    private final Deliveries deliveries;
    private final SmsGateway gateway;
    private final SmsView view;

    public SmsService(
            Settings settings, Node node, Database database, Queues queues, Directory directory, Clock clock) {
        this.directory = directory;
        MessageSender sender = new MessageSender(node, settings.get(SmsSettings.CENTRE_NUMBER));
        PlainTexts texts = new PlainTexts(directory, queues);
        MessageLog log = new MessageLog(database, clock);
        deliveries = new Deliveries(queues, directory, sender, node.scheduler());
        gateway = new SmsGateway(
                directory,
                new Submissions(node, directory, queues, sender),
                new DeliveryReports(node, directory, queues),
                texts,
                deliveries);
        view = new SmsView(directory, queues, texts, log);

        deliveries.start();
        Duration history = settings.get(SmsSettings.HISTORY);
        node.scheduler().every(PRUNE_PERIOD, () -> deliveries.inBackground(log.prune(history)));
    }

    /** Stands for the third-party REGISTER of an S-CSCF on this node. A softphone's costs no query. */
    public void onRegistered(Subscription user, List<NameAddress> contacts) {
        Devices devices = Devices.of(contacts);
        if (devices.hasHandset()) {
            deliveries.inBackground(directory.remember(new LastRegistration(user.usableIds(), devices, "")));
        }
        deliveries.onRegistered(user.usableIds());
    }

    public SmsGateway gateway() {
        return gateway;
    }

    public SmsView view() {
        return view;
    }
}
