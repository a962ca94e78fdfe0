package waypost.server.client;

import java.io.PrintWriter;
import waypost.admin.service.NodeFacts;
import waypost.admin.service.Overview;
import waypost.hss.Subscriber;
import waypost.identity.Identities;
import waypost.provisioning.PhoneSettings;
import waypost.trace.export.TextLadder;

/** Prints what to type into a phone of one node. */
record PhoneSheet(NodeFacts facts) {
    static PhoneSheet of(Connection node) {
        return new PhoneSheet(node.get("status", Overview.Status.class).node());
    }

    Identities identities() {
        String host = facts.sipAddress().substring(0, facts.sipAddress().lastIndexOf(':'));
        return new Identities(facts.domain(), uri -> uri.host().equals(host), "", "");
    }

    void print(Subscriber subscriber, PrintWriter out, PrintWriter err) {
        PhoneSettings phone = PhoneSettings.of(identities(), subscriber);
        Table table = new Table();
        table.add("  Identities", String.join(" ", subscriber.publicIds()));
        phone.userName().ifPresent(name -> table.add("  User name", name));
        table.add("  Authentication ID", subscriber.privateId());
        table.add("  Domain", facts.domain());
        table.add("  Outbound proxy", facts.sipAddress());
        table.print(out);
        phone.warnings().forEach(warning -> err.println("Warning: " + TextLadder.printable(warning)));
    }
}
