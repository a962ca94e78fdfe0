package waypost.scscf;

import java.util.function.UnaryOperator;
import waypost.server.launch.AdminApi;
import waypost.server.phone.Account;
import waypost.server.phone.Phone;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.testkit.Network;

/** Registers phones with Contact parameters, and reads what the 200 gives them. */
final class Devices {
    private Devices() {}

    static String instance(String name) {
        return ";+sip.instance=\"<urn:test:" + name + ">\"";
    }

    static UnaryOperator<SipRequest> contact(Phone phone, String parameters) {
        return request -> request.with("Contact", phone.contact().bracketed() + parameters)
                .with("Supported", "path, outbound, gruu");
    }

    static Phone registered(Network net, Account account, String parameters) {
        Phone phone = net.phone(account).open();
        phone.registers(contact(phone, parameters));
        return phone;
    }

    /** A parameter of the phone's own contact in a 200. */
    static String granted(SipResponse ok, Phone phone, String parameter) {
        return ok.addresses("Contact").stream()
                .filter(contact -> contact.uri().equals(phone.contact()))
                .findFirst()
                .orElseThrow()
                .param(parameter);
    }

    static void deregisterByAdmin(Network net, Account account) {
        net.api().delete("/api/v1/registrations/" + AdminApi.escape(account.privateId()));
    }
}
