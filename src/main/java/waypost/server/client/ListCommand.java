package waypost.server.client;

import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import waypost.admin.http.Fields;
import waypost.hss.Subscriber;

/** {@code subscriber list}. */
@Command(name = "list", description = "Lists subscribers.")
final class ListCommand extends ClientCommand {
    @Parameters(arity = "0..1", paramLabel = "TEXT", description = "Part of an identity or a number. Default: all")
    private String text = "";

    @Override
    public void run() {
        Table table = new Table();
        table.add("PRIVATE ID", "STATE", "PUBLIC IDS");
        int offset = 0;
        Listing page;
        do {
            page = node.get("subscribers?limit=1000&offset=" + offset + "&q=" + Fields.escape(text), Listing.class);
            page.items.forEach(one -> table.add(one.privateId(), state(one), String.join(" ", one.publicIds())));
            offset += page.items.size();
        } while (!page.items.isEmpty() && offset < page.total);
        table.print(out());
    }

    private record Listing(List<Subscriber> items, int total) {}

    static String state(Subscriber subscriber) {
        return subscriber.barred() ? "barred" : subscriber.scscf() == null ? "unregistered" : "registered";
    }
}
