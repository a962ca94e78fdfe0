package waypost.testkit;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/**
 * A network namespace behind a router in another, which masquerades it from random ports. Both namespaces, and the
 * links into them, end with the processes that hold them.
 *
 * @param gateway this namespace's own address on the link to the router
 * @param outside the router's address there
 * @param inside the address behind the router
 * @param home the id of a process in the namespace behind the router
 */
public record Nat(String gateway, String outside, String inside, String home) {

    private static final AtomicInteger SUBNETS = new AtomicInteger(77);
    private static final String WIRING = """
            ip link add wp$1 type veth peer name outside netns $1
            ip address add $3.1/30 dev wp$1
            ip link set wp$1 up
            nsenter -t $1 -n sh -ec "
              ip link add inside type veth peer name phone netns $2
              ip address add $3.2/30 dev outside
              ip address add $4.1/30 dev inside
              ip link set outside up
              ip link set inside up
              ip route add 198.18.0.0/16 via $3.1
              echo 1 > /proc/sys/net/ipv4/ip_forward
              nft 'add table ip nat
                add chain ip nat out { type nat hook postrouting priority 100; }
                add rule ip nat out oifname outside masquerade fully-random'"
            nsenter -t $2 -n sh -ec "
              ip link set lo up
              ip address add $4.2/30 dev phone
              ip link set phone up
              ip route add default via $4.1"
            """;

    /** Skips the test unless it runs as root. */
    public static Nat create() {
        assumeTrue(
                Commands.run(new ProcessBuilder("unshare", "--net", "true")).status() == 0,
                "Making network namespaces needs root");
        String outer = "198.18." + SUBNETS.getAndIncrement();
        String inner = "198.18." + SUBNETS.getAndIncrement();
        String router = namespace();
        String home = namespace();
        Commands.output("sh", "-ec", WIRING, "wiring", router, home, outer, inner);
        return new Nat(outer + ".1", outer + ".2", inner + ".2", home);
    }

    /** A command as it runs behind the router. */
    public List<String> behind(List<String> command) {
        return Stream.concat(Stream.of("nsenter", "-t", home, "-n"), command.stream())
                .toList();
    }

    private static String namespace() {
        Program holder =
                Program.in(Nodes.folder("namespace"), List.of("unshare", "--net", "sh", "-c", "echo made; exec cat"));
        holder.prints("made");
        return Long.toString(holder.handle().pid());
    }
}
