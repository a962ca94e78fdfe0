package waypost.pcscf.ipsec;

import java.io.IOException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import waypost.net.Addresses;
import waypost.pcscf.ipsec.Association.Channel;
import waypost.sip.Tokens;

/** Installs associations in the Linux kernel, as commands for {@code ip xfrm}. */
record XfrmInstaller(InetAddress local, Ip ip) implements Installer {
    /** Runs lines of {@code ip -batch}. */
    interface Ip {
        /** Runs every line, and then throws with what {@code ip} said if any failed. */
        void run(List<String> lines) throws IOException;
    }

    private static final Logger LOG = LoggerFactory.getLogger(XfrmInstaller.class);
    private static final int ASSOCIATION_PRIORITY = 1000;
    private static final int GUARD_PRIORITY = 2000;
    private static final List<String> TRANSPORTS = List.of("udp", "tcp");

    /**
     * Tries a state, since a kernel may take policies and still lack ESP. Then it blocks whatever no association covers on
     * the protected ports, which is what lets a port stand for proof of protection.
     */
    @Override
    public void open(List<Integer> ports) throws IOException {
        InetSocketAddress port = new InetSocketAddress(local, ports.get(0));
        Channel trial = new Channel(true, port, port, Mechanism.LOWEST_SPI + port.getPort());
        Mechanism how = new Mechanism(Integrity.HMAC_SHA_1_96, Encryption.AES_CBC, 0, 0, 0, 0);
        ip.run(List.of(
                addState(trial, how, new SessionKeys(Tokens.hex(16), Tokens.hex(16), "")),
                "xfrm state delete " + id(trial)));
        ip.run(guards("update", ports, " action block priority " + GUARD_PRIORITY));
    }

    @Override
    public void install(Association association, SessionKeys keys) throws IOException {
        List<String> lines = new ArrayList<>();
        for (Channel channel : association.channels(local)) {
            lines.add(addState(channel, association.ours(), keys));
            lines.add("xfrm policy update " + policy(channel) + " priority " + ASSOCIATION_PRIORITY
                    + " tmpl proto esp mode transport reqid "
                    + association.ours().serverSpi());
        }
        try {
            ip.run(lines);
        } catch (IOException e) {
            // A crash may have left states with the SPIs that the phone now offers again.
            LOG.debug("Installing failed, and is tried once more: {}", e.getMessage());
            remove(association);
            ip.run(lines);
        }
    }

    @Override
    public void remove(Association association) {
        List<String> lines = new ArrayList<>();
        for (Channel channel : association.channels(local)) {
            lines.add("xfrm policy delete " + policy(channel));
            lines.add("xfrm state delete " + id(channel));
        }
        try {
            ip.run(lines);
        } catch (IOException e) {
            LOG.debug("Part of an association was already gone, as after a reboot: {}", e.getMessage());
        }
    }

    @Override
    public void close(List<Integer> ports) throws IOException {
        ip.run(guards("delete", ports, ""));
    }

    private List<String> guards(String verb, List<Integer> ports, String ending) {
        String ours = Addresses.bare(local);
        String anyone = local instanceof Inet6Address ? "::/0" : "0.0.0.0/0";
        List<String> lines = new ArrayList<>();
        for (int port : ports) {
            for (String transport : TRANSPORTS) {
                String start = "xfrm policy " + verb + " src ";
                lines.add(start + anyone + " dst " + ours + " proto " + transport + " dport " + port + " dir in"
                        + ending);
                lines.add(start + ours + " dst " + anyone + " proto " + transport + " sport " + port + " dir out"
                        + ending);
            }
        }
        return lines;
    }

    /** Our server SPI serves as the reqid that ties states to policies, so that old and new ones cannot mix. */
    private static String addState(Channel channel, Mechanism ours, SessionKeys keys) {
        String cipherKey = ours.encryption().key(keys.ck());
        return "xfrm state add " + id(channel) + " mode transport reqid " + ours.serverSpi() + " replay-window 32"
                + " auth-trunc " + ours.integrity().kernelName() + " 0x"
                + ours.integrity().key(keys.ik()) + " 96"
                + " enc " + ours.encryption().kernelName() + (cipherKey.isEmpty() ? " \"\"" : " 0x" + cipherKey)
                + " sel " + selector(channel);
    }

    private static String id(Channel channel) {
        return addresses(channel) + " proto esp spi " + channel.spi();
    }

    private static String policy(Channel channel) {
        return selector(channel) + (channel.isInbound() ? " dir in" : " dir out");
    }

    /** It names no transport, because UDP and TCP share the associations. */
    private static String selector(Channel channel) {
        return addresses(channel) + " sport " + channel.from().getPort() + " dport "
                + channel.to().getPort();
    }

    private static String addresses(Channel channel) {
        return "src " + Addresses.bare(channel.from().getAddress()) + " dst "
                + Addresses.bare(channel.to().getAddress());
    }
}
