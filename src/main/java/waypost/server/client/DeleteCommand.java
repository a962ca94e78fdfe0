package waypost.server.client;

import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import waypost.hss.Subscriber;
import waypost.trace.export.TextLadder;

/** {@code subscriber delete}. */
@Command(name = "delete", description = "Deletes a subscriber, which ends their registration and calls.")
final class DeleteCommand extends ClientCommand {
    @Parameters(paramLabel = "PRIVATE-ID", description = "Such as alice@ims.test, or just alice.")
    private String name;

    @Override
    public void run() {
        String privateId =
                node.get(SubscriberCommand.pathOf(name), Subscriber.class).privateId();
        Connection.succeeded(node.send("DELETE", SubscriberCommand.pathOf(privateId), new byte[0]));
        out().println("Deleted " + TextLadder.printable(privateId) + ".");
    }
}
