package waypost.pcscf.ipsec;

import java.net.InetAddress;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import waypost.net.Flow;
import waypost.net.Refusal;
import waypost.net.Scheduler;
import waypost.sip.HeaderNames;

/** The associations that are installed, from the challenge that makes one until a little after its last registration. */
final class Associations {
    /** An association's stage of life (TS 33.203 7.4.2a). */
    enum Stage {
        /** It waits for the answer to its challenge. */
        TEMPORARY,
        ESTABLISHED,
        /** Its registrations are gone or have moved on, and it stays for the transactions under way. */
        RETIRING
    }

    /** An association, and how far it has come. */
    record Held(Association association, Stage stage, Challenge challenge) {}

    /**
     * What led to a temporary association.
     *
     * @param to the identity that was challenged
     * @param offers the Security-Client values
     */
    record Challenge(String nonce, String to, List<String> offers) {
        static final Challenge NONE = new Challenge("", "", List.of());
    }

    private static final Logger LOG = LoggerFactory.getLogger(Associations.class);
    private static final Duration ANSWER_PATIENCE = Duration.ofSeconds(64);

    /** Enough for the last response and the last NOTIFY, and for three repeats of each. */
    private static final Duration RETIREMENT = Duration.ofSeconds(5);

    private static final int MOST_TEMPORARY = 10_000;

    private final InstallerThread installer;
    private final Scheduler scheduler;
    private final int serverPort;
    private final List<Integer> clientPorts;
    private final Map<Flow, Held> byFlow = new HashMap<>();
    private final Map<InetAddress, Set<Association>> byAddress = new HashMap<>();
    private final Set<String> awaitedNonces = new HashSet<>();
    private final Map<Flow, Integer> openTransactions = new HashMap<>();

    Associations(InstallerThread installer, Scheduler scheduler, int serverPort, List<Integer> clientPorts) {
        this.installer = installer;
        this.scheduler = scheduler;
        this.serverPort = serverPort;
        this.clientPorts = clientPorts;
    }

    int size() {
        return byFlow.size();
    }

    boolean isProtected(int localPort) {
        return localPort == serverPort || clientPorts.contains(localPort);
    }

    @Nullable
    Held at(Flow inbound) {
        return byFlow.get(inbound);
    }

    /** The inbound flow of the association that our requests leave by over these ports, or else the flow itself. */
    Flow inboundOf(Flow outbound) {
        return byAddress.getOrDefault(outbound.remote().getAddress(), Set.of()).stream()
                .filter(association -> association.outbound().equals(outbound))
                .map(Association::inbound)
                .findFirst()
                .orElse(outbound);
    }

    /**
     * Keeps an association for a transaction (TS 33.203 7.4.2a), which then calls {@link #finished}. False for one that
     * is retiring, which a phone could otherwise keep for ever.
     */
    boolean begun(Flow inbound) {
        Held held = byFlow.get(inbound);
        if (held == null || held.stage() == Stage.RETIRING) {
            return false;
        }
        openTransactions.merge(inbound, 1, Integer::sum);
        return true;
    }

    void finished(Flow inbound) {
        Held held = byFlow.get(inbound);
        if (openTransactions.computeIfPresent(inbound, (flow, count) -> count == 1 ? null : count - 1) == null
                && held != null
                && held.stage() == Stage.RETIRING) {
            hold(held, RETIREMENT);
        }
    }

    /** Whether this challenge must be answered over a temporary association. */
    boolean awaits(@Nullable String nonce) {
        return awaitedNonces.contains(nonce);
    }

    /**
     * Makes a temporary association, in place of the same user's that it would collide with.
     *
     * @param inUse the one that the challenge has yet to travel over
     */
    CompletableFuture<Association> propose(
            InetAddress address,
            String user,
            Mechanism offer,
            Challenge challenge,
            SessionKeys keys,
            @Nullable Association inUse) {
        if (awaitedNonces.size() >= MOST_TEMPORARY) {
            throw new Refusal(503, "too-many-associations", "Too many phones are in the middle of security agreement.")
                    .with(HeaderNames.RETRY_AFTER, "30");
        }
        List<Association> neighbours = List.copyOf(byAddress.getOrDefault(address, Set.of()));
        int clientPort = clientPortFor(offer, neighbours, inUse);
        List<Association> colliding = neighbours.stream()
                .filter(other -> other.phone().clientPort() == offer.clientPort()
                        || other.phone().sharesSpiWith(offer)
                        || blocks(other, offer, clientPort))
                .toList();
        for (Association other : colliding) {
            if (other.equals(inUse) || (!other.user().equals(user) && stageOf(other) == Stage.ESTABLISHED)) {
                throw new Refusal(
                        403,
                        "ipsec-ports-in-use",
                        "The phone offered a port or SPI that an association with its address still uses.");
            }
        }
        colliding.forEach(this::drop);
        Association association = new Association(address, user, offer, answerTo(offer, clientPort));
        return install(association, challenge, keys).thenApply(done -> association);
    }

    /**
     * New keys for a phone that offered the ports and SPIs that it is using. The kernel cannot hold both, and the
     * challenge must leave under the old keys, so the change follows it.
     */
    Association rekey(Association inUse, Challenge challenge, SessionKeys keys) {
        Association renewed = new Association(
                inUse.address(),
                inUse.user(),
                inUse.phone(),
                answerTo(inUse.phone(), inUse.ours().clientPort()));
        scheduler.execute(() -> {
            Held held = byFlow.get(inUse.inbound());
            if (held != null && held.association().equals(inUse)) {
                drop(inUse);
                var unused = install(renewed, challenge, keys).exceptionally(failure -> {
                    LOG.warn("An IPsec association could not be given new keys: {}", failure.getMessage());
                    return null;
                });
            }
        });
        return renewed;
    }

    private Mechanism answerTo(Mechanism offer, int clientPort) {
        long spi = ThreadLocalRandom.current().nextLong(1 << 20, Integer.MAX_VALUE);
        return new Mechanism(offer.integrity(), offer.encryption(), spi, spi + 1, clientPort, serverPort);
    }

    private CompletableFuture<Void> install(Association association, Challenge challenge, SessionKeys keys) {
        hold(new Held(association, Stage.TEMPORARY, challenge), ANSWER_PATIENCE);
        awaitedNonces.add(keys.nonce());
        return installer.install(association, keys);
    }

    void establish(Association association) {
        hold(new Held(association, Stage.ESTABLISHED, Challenge.NONE), null);
    }

    void retire(Flow inbound) {
        Held held = byFlow.get(inbound);
        if (held != null && held.stage() == Stage.ESTABLISHED) {
            hold(
                    new Held(held.association(), Stage.RETIRING, Challenge.NONE),
                    openTransactions.containsKey(inbound) ? null : RETIREMENT);
        }
    }

    /** A phone keeps its server port, so two sets of associations with it can differ only in our client port. */
    private int clientPortFor(Mechanism offer, List<Association> neighbours, @Nullable Association inUse) {
        return Collections.min(
                clientPorts,
                Comparator.comparingInt(port -> neighbours.stream()
                        .filter(other -> blocks(other, offer, port))
                        .mapToInt(other -> other.equals(inUse) ? 3 : stageOf(other) == Stage.ESTABLISHED ? 2 : 1)
                        .max()
                        .orElse(0)));
    }

    private static boolean blocks(Association other, Mechanism offer, int ourClientPort) {
        return other.phone().serverPort() == offer.serverPort() && other.ours().clientPort() == ourClientPort;
    }

    private Stage stageOf(Association association) {
        return Objects.requireNonNull(byFlow.get(association.inbound())).stage();
    }

    private void hold(Held held, @Nullable Duration life) {
        Association association = held.association();
        forget(byFlow.put(association.inbound(), held));
        byAddress
                .computeIfAbsent(association.address(), key -> new HashSet<>(2))
                .add(association);
        if (life != null) {
            scheduler.after(life, () -> {
                if (held.equals(byFlow.get(association.inbound()))) {
                    drop(association);
                }
            });
        }
    }

    private void drop(Association association) {
        forget(byFlow.remove(association.inbound()));
        installer.remove(association);
    }

    private void forget(@Nullable Held held) {
        if (held != null) {
            awaitedNonces.remove(held.challenge().nonce());
            byAddress.computeIfPresent(held.association().address(), (address, all) -> {
                all.remove(held.association());
                return all.isEmpty() ? null : all;
            });
        }
    }
}
