package waypost.server.apps;

import java.util.Map;
import waypost.server.phone.Account;
import waypost.server.phone.Phone;
import waypost.testkit.Network;

/** Subscribers whose every initial request of one method, on either side, goes to an application. */
record Criteria(Network net, String application, int defaultHandling) {

    Account subscriber(String name, String method) {
        String ifc = """
                <InitialFilterCriteria><Priority>1</Priority>
                <TriggerPoint><ConditionTypeCNF>0</ConditionTypeCNF>
                <SPT><Group>0</Group><Method>%s</Method></SPT></TriggerPoint>
                <ApplicationServer><ServerName>sip:%s@apps.%s</ServerName>
                <DefaultHandling>%d</DefaultHandling></ApplicationServer></InitialFilterCriteria>
                """.formatted(method, application, net.domain(), defaultHandling);
        return net.api().provision(net.newAccount(name), Map.of("ifc", ifc));
    }

    Phone registered(String name, String method) {
        return net.phone(subscriber(name, method)).registered();
    }
}
