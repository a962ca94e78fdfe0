package waypost.server.client;

import java.time.temporal.ChronoUnit;
import java.util.Optional;
import picocli.CommandLine.Command;
import waypost.admin.service.Overview;

/** {@code status}. */
@Command(name = "status", description = "Shows a running node's counts and recent failures.")
public final class StatusCommand extends ClientCommand {

    @Override
    public void run() {
        Overview.Status status = node.get("status", Overview.Status.class);
        Table table = new Table();
        table.add("Network", status.node().domain());
        table.add("Roles", String.join(", ", status.node().roles()));
        table.add("SIP", status.node().sipAddress());
        table.add("Up since", status.node().startedAt().truncatedTo(ChronoUnit.SECONDS));
        table.add("Database", status.databaseUp() ? "up" : "DOWN");
        Optional.ofNullable(status.subscribers()).ifPresent(count -> table.add("Subscribers", count));
        Optional.ofNullable(status.registeredUsers()).ifPresent(count -> table.add("Registered users", count));
        table.add("Calls in progress", status.calls());
        Optional.ofNullable(status.presence()).ifPresent(counts -> table.add("Watchers", counts.watchers()));
        status.otherNodes().forEach(other -> table.add("Other node", other.url() + (other.up() ? " up" : " DOWN")));
        status.failures()
                .forEach(cause -> table.add(
                        "Failed " + cause.count() + "x", cause.latest().headline()));
        table.print(out());
    }
}
