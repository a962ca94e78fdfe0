package waypost.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.Stream;
import waypost.diameter.Application;
import waypost.diameter.Avp;
import waypost.diameter.Avps;
import waypost.diameter.Base;
import waypost.diameter.Command;
import waypost.diameter.DiameterMessage;
import waypost.diameter.Result;
import waypost.net.Addresses;

/**
 * A Diameter peer that a test plays, on a loopback address of its own. It answers CER, DWR and DPR, and whatever
 * {@link #on} names. Every request also waits for {@link #receives}.
 */
public final class ScriptedPeer implements AutoCloseable {
    private static final int PATIENCE_SECONDS = 20;
    private static final int PORT = 3868;

    private final String name;
    private final String address = Nodes.newAddress();
    private final AtomicInteger ids = new AtomicInteger();
    private final Map<Integer, Function<DiameterMessage, List<Avp>>> scripts = new ConcurrentHashMap<>();
    private final Map<Integer, BlockingQueue<Received>> requests = new ConcurrentHashMap<>();
    private final Map<Integer, CompletableFuture<DiameterMessage>> answers = new ConcurrentHashMap<>();
    private final List<Line> lines = new CopyOnWriteArrayList<>();
    private final List<DiameterMessage> heard = new CopyOnWriteArrayList<>();
    private final Application application;
    private volatile String realm = "ims.test";
    private volatile String product = "Script";
    private volatile boolean isSilent;
    private volatile boolean isUnframed;
    private volatile int stateId = 1;
    private volatile Line latest;
    private ServerSocket listener;

    /** A request, and the connection that it came on. */
    public record Received(DiameterMessage message, Line line) {
        public Avps avps() {
            return message.avps();
        }

        /** The origin and Session-Id are added. */
        public void answers(Avp... body) {
            line.answer(message, List.of(body));
        }
    }

    public ScriptedPeer(String name, Application application) {
        this.name = name;
        this.application = application;
        on(Base.CAPABILITIES_EXCHANGE, cer -> join(List.of(Result.SUCCESS.avp()), capabilities()));
        on(Base.DEVICE_WATCHDOG, dwr -> List.of(Result.SUCCESS.avp()));
        on(Base.DISCONNECT_PEER, dpr -> List.of(Result.SUCCESS.avp()));
        Housekeeping.closeLater(this);
    }

    public ScriptedPeer inRealm(String other) {
        realm = other;
        return this;
    }

    public ScriptedPeer calledProduct(String other) {
        product = other;
        return this;
    }

    /** Takes each read from the socket for one message, and drops whatever came with it, as PyHSS 1.0 does. */
    public ScriptedPeer withoutFraming() {
        isUnframed = true;
        return this;
    }

    /** @param script gives an answer's body, or null to leave the request to the test */
    public ScriptedPeer on(Command command, Function<DiameterMessage, List<Avp>> script) {
        scripts.put(command.code(), script);
        return this;
    }

    public ScriptedPeer listens() {
        try {
            ServerSocket socket = new ServerSocket();
            socket.setReuseAddress(true);
            socket.bind(new InetSocketAddress(address, PORT));
            listener = socket;
            inBackground(() -> {
                while (true) {
                    new Line(socket.accept());
                }
            });
            return this;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public String name() {
        return name;
    }

    /** Its entry in {@code diameter.peers}: dialled if it has ever listened, and else only accepted. */
    public String entry() {
        return name + "=" + address + (listener == null ? "" : ":" + PORT);
    }

    /** Opens a connection, and sends nothing yet. */
    public Line connects(InetSocketAddress node) {
        try {
            return new Line(new Socket(node.getAddress(), node.getPort(), Addresses.literal(address), 0));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Opens a connection, and gives the result of its CER. */
    public Result dials(InetSocketAddress node) {
        return await(connects(node).sends(cer())).result();
    }

    public DiameterMessage cer() {
        return request(Base.CAPABILITIES_EXCHANGE, capabilities());
    }

    /** A request of the base protocol. */
    public DiameterMessage request(Command command, List<Avp> body) {
        int id = ids.incrementAndGet();
        return new DiameterMessage(DiameterMessage.REQUEST, command.code(), 0, id, id, new Avps(join(origin(), body)));
    }

    /** A request of its application, with the common AVPs, the origin, and its own realm as the destination. */
    public DiameterMessage request(Command command, String sessionId, Avp... body) {
        int id = ids.incrementAndGet();
        List<Avp> avps = Stream.of(
                        List.of(Base.SESSION_ID.of(sessionId)),
                        application.common(),
                        origin(),
                        List.of(Base.DESTINATION_REALM.of(realm)),
                        List.of(body))
                .flatMap(List::stream)
                .toList();
        return new DiameterMessage(
                DiameterMessage.REQUEST | DiameterMessage.PROXIABLE,
                command.code(),
                application.id(),
                id,
                id,
                new Avps(avps));
    }

    /** Sends a request on the latest connection, and waits for its answer. */
    public DiameterMessage asks(Command command, String sessionId, Avp... body) {
        return await(line().sends(request(command, sessionId, body)));
    }

    public Line line() {
        return latest;
    }

    /** The oldest such request that no step has taken. */
    public Received receives(Command command) {
        try {
            Received received = queueOf(command.code()).poll(PATIENCE_SECONDS, TimeUnit.SECONDS);
            assertThat(received)
                    .as("%s waits for a %s", name, command.request())
                    .isNotNull();
            return received;
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Waits for a node to dial, and until it has taken the CEA. */
    public void awaitsOpen() {
        await(receives(Base.CAPABILITIES_EXCHANGE).line().sends(request(Base.DEVICE_WATCHDOG, List.of())));
    }

    /** Every message that it has read so far. */
    public List<DiameterMessage> heard() {
        return List.copyOf(heard);
    }

    /** While silent it reads, and answers nothing, not even a DWR. */
    public void setSilent(boolean silent) {
        isSilent = silent;
    }

    /** Gives another Origin-State-Id from now on, and leaves its old connections open, as after a power cut. */
    public void loseState() {
        stateId++;
    }

    /** Closes every socket, with no DPR. It may listen again. */
    @Override
    public void close() throws IOException {
        if (listener != null) {
            listener.close();
        }
        for (Line line : lines) {
            line.socket.close();
        }
    }

    public static <T> T await(CompletableFuture<T> future) {
        return future.orTimeout(PATIENCE_SECONDS, TimeUnit.SECONDS).join();
    }

    private List<Avp> origin() {
        return List.of(Base.ORIGIN_HOST.of(name), Base.ORIGIN_REALM.of(realm));
    }

    private List<Avp> capabilities() {
        return List.of(
                Base.HOST_IP_ADDRESS.of(Addresses.literal(address)),
                Base.VENDOR_ID.of(0),
                Base.PRODUCT_NAME.of(product),
                Base.ORIGIN_STATE_ID.of(stateId),
                Base.vendorApplication(application.vendor(), application.id()));
    }

    private BlockingQueue<Received> queueOf(int command) {
        return requests.computeIfAbsent(command, code -> new LinkedBlockingQueue<>());
    }

    private static List<Avp> join(List<Avp> first, List<Avp> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }

    private static CompletableFuture<Void> inBackground(Callable<Void> work) {
        CompletableFuture<Void> ended = new CompletableFuture<>();
        Thread thread = new Thread(() -> {
            try {
                ended.complete(work.call());
            } catch (IOException closed) {
                ended.complete(null);
            } catch (Exception e) {
                ended.completeExceptionally(e);
            }
        });
        thread.setDaemon(true);
        thread.start();
        return ended;
    }

    /** One connection. */
    public final class Line {
        private final Socket socket;
        private final CompletableFuture<Void> closed;

        private Line(Socket socket) throws IOException {
            this.socket = socket;
            socket.setTcpNoDelay(true);
            lines.add(this);
            latest = this;
            closed = inBackground(this::read);
        }

        public CompletableFuture<DiameterMessage> sends(DiameterMessage request) {
            return sendsRaw(request.encode());
        }

        /** The future takes the answer that has the Hop-by-Hop Identifier of these bytes' first header. */
        public CompletableFuture<DiameterMessage> sendsRaw(byte[] bytes) {
            CompletableFuture<DiameterMessage> answer = new CompletableFuture<>();
            answers.put(ByteBuffer.wrap(bytes).getInt(12), answer);
            write(bytes);
            return answer;
        }

        public void awaitsClose() {
            await(closed);
        }

        public synchronized void write(byte[] bytes) {
            try {
                socket.getOutputStream().write(bytes);
            } catch (IOException e) {
                closed.complete(null);
            }
        }

        private void answer(DiameterMessage request, List<Avp> body) {
            List<Avp> head = request.application() == 0 ? origin() : join(application.common(), origin());
            write(request.answer(join(head, body)).encode());
        }

        private Void read() throws IOException {
            DataInputStream in = new DataInputStream(socket.getInputStream());
            while (true) {
                int word = in.readInt();
                byte[] bytes = ByteBuffer.allocate(word & 0xffffff).putInt(word).array();
                in.readFully(bytes, Integer.BYTES, bytes.length - Integer.BYTES);
                in.skipBytes(isUnframed ? in.available() : 0);
                take(DiameterMessage.decode(bytes));
            }
        }

        private void take(DiameterMessage message) {
            heard.add(message);
            if (!message.isRequest()) {
                answers.getOrDefault(message.hopByHop(), new CompletableFuture<>())
                        .complete(message);
                return;
            }
            List<Avp> body = isSilent
                    ? null
                    : scripts.getOrDefault(message.command(), unscripted -> null)
                            .apply(message);
            if (body != null) {
                answer(message, body);
            }
            queueOf(message.command()).add(new Received(message, this));
        }
    }
}
