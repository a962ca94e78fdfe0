package waypost.server.phone;

import java.net.Inet6Address;
import java.net.InetSocketAddress;
import java.util.Objects;
import java.util.function.Consumer;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;
import waypost.net.Addresses;
import waypost.net.Transport;

/** How a phone is attached to the network. By default: UDP, from a free port of the loopback address. */
public final class PhoneBuilder {
    private final Account account;
    private @Nullable InetSocketAddress proxy;
    private @Nullable InetSocketAddress local;
    private @Nullable SSLContext tls;
    private Transport transport = Transport.UDP;
    private boolean listens;
    private boolean sendsTrying = true;
    private Consumer<Phone> whenOpened = phone -> {};

    PhoneBuilder(Account account) {
        this.account = account;
    }

    /** Sends every request to this address. Without one, a request goes where its Route or Request-URI says. */
    public PhoneBuilder through(InetSocketAddress outboundProxy) {
        proxy = outboundProxy;
        return this;
    }

    /** Binds to a free port of this address. */
    public PhoneBuilder at(String address) {
        return at(new InetSocketAddress(Objects.requireNonNull(Addresses.literal(address), address), 0));
    }

    public PhoneBuilder at(InetSocketAddress address) {
        local = address;
        return this;
    }

    public PhoneBuilder over(Transport wanted) {
        transport = wanted;
        return this;
    }

    public PhoneBuilder overTls(SSLContext context) {
        tls = context;
        return over(Transport.TLS);
    }

    /** Also accepts connections on its port: TLS if that is its transport, else TCP. */
    public PhoneBuilder listening() {
        listens = true;
        return this;
    }

    /** Sends no 100 by itself, so that it looks dead until it is told to answer. */
    public PhoneBuilder withoutTrying() {
        sendsTrying = false;
        return this;
    }

    /** Tells an owner, who will close it, of the phone. */
    public PhoneBuilder whenOpened(Consumer<Phone> owner) {
        whenOpened = owner;
        return this;
    }

    public Phone open() {
        Phone phone = new Phone(this);
        whenOpened.accept(phone);
        return phone;
    }

    /** Opens the phone and registers it. */
    public Phone registered() {
        Phone phone = open();
        phone.registers();
        return phone;
    }

    Account account() {
        return account;
    }

    @Nullable
    InetSocketAddress proxy() {
        return proxy;
    }

    InetSocketAddress local() {
        boolean ipv6 = proxy != null && proxy.getAddress() instanceof Inet6Address;
        return local != null ? local : new InetSocketAddress(Addresses.literal(ipv6 ? "::1" : "127.0.0.1"), 0);
    }

    SSLContext tls() {
        return Objects.requireNonNull(tls, "A phone needs overTls(context) to speak TLS");
    }

    Transport transport() {
        return transport;
    }

    boolean listens() {
        return listens;
    }

    boolean sendsTrying() {
        return sendsTrying;
    }
}
