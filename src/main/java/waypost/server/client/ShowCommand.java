package waypost.server.client;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import waypost.hss.Subscriber;

/** {@code subscriber show}. */
@Command(name = "show", description = "Shows a subscriber, and what to type into the phone.")
final class ShowCommand extends ClientCommand {
    @Parameters(paramLabel = "PRIVATE-ID", description = "Such as alice@ims.test, or just alice.")
    private String name;

    @Override
    public void run() {
        Subscriber subscriber = node.get(SubscriberCommand.pathOf(name), Subscriber.class);
        Table table = new Table();
        table.add("Private ID", subscriber.privateId());
        table.add("State", ListCommand.state(subscriber));
        table.add("Public IDs", String.join(" ", subscriber.publicIds()));
        addIfAny(table, "Barred IDs", String.join(" ", subscriber.barredIds()));
        table.add("Secrets", secrets(subscriber));
        table.add("Filter criteria", subscriber.ifc() == null ? "the default profile" : "its own");
        addIfAny(table, "Media rights", subscriber.media());
        addIfAny(table, "Application server", subscriber.applicationServer());
        addIfAny(table, "S-CSCF", subscriber.scscf());
        table.print(out());
        if (!subscriber.service()) {
            out().println("In the phone:");
            PhoneSheet.of(node).print(subscriber, out(), err());
        }
    }

    private static void addIfAny(Table table, String title, @Nullable String value) {
        if (value != null && !value.isEmpty()) {
            table.add(title, value);
        }
    }

    private static String secrets(Subscriber subscriber) {
        if (subscriber.hasSimKeys()) {
            return subscriber.hasPassword() ? "SIM keys and a password" : "SIM keys";
        }
        return subscriber.hasPassword() ? "a password" : "none";
    }
}
