package waypost.scscf;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import waypost.ifc.SessionCase;
import waypost.server.phone.Account;
import waypost.server.phone.Phone;
import waypost.sip.HostPort;
import waypost.testkit.Network;

/** Builds the {@code ifc} of a test's subscriber. */
final class Profile {
    private final List<String> criteria = new ArrayList<>();

    static String method(String name) {
        return "<Method>" + name + "</Method>";
    }

    static String side(SessionCase sessionCase) {
        return "<SessionCase>" + sessionCase.code() + "</SessionCase>";
    }

    /** A server that the request goes on without, for requests that meet every condition. */
    Profile optional(Phone server, String... conditions) {
        return add(server.hostPort(), "<DefaultHandling>0</DefaultHandling>", conditions);
    }

    Profile required(Phone server, String... conditions) {
        return add(server.hostPort(), "<DefaultHandling>1</DefaultHandling>", conditions);
    }

    Profile add(HostPort server, String options, String... conditions) {
        String triggers = Arrays.stream(conditions)
                .map(condition -> "<SPT><Group>0</Group>" + condition + "</SPT>")
                .collect(Collectors.joining());
        criteria.add("""
                <InitialFilterCriteria><Priority>%d</Priority>
                <TriggerPoint><ConditionTypeCNF>0</ConditionTypeCNF>%s</TriggerPoint>
                <ApplicationServer><ServerName>sip:%s</ServerName>%s</ApplicationServer></InitialFilterCriteria>
                """.formatted(criteria.size(), triggers, server, options));
        return this;
    }

    String xml() {
        return String.join("", criteria);
    }

    Account subscriber(Network net, String name) {
        return net.api().provision(net.newAccount(name), Map.of("ifc", xml()));
    }

    Phone registered(Network net, String name) {
        return net.phone(subscriber(net, name)).registered();
    }
}
