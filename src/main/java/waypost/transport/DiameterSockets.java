package waypost.transport;

import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.flush.FlushConsolidationHandler;
import io.netty.handler.ssl.SslHandler;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.security.cert.CertificateParsingException;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import javax.naming.InvalidNameException;
import javax.naming.ldap.LdapName;
import javax.net.ssl.SSLPeerUnverifiedException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import waypost.config.Settings;
import waypost.config.SettingsException;
import waypost.diameter.peer.Connector;
import waypost.net.Addresses;

/** Diameter's TCP and TLS connections, on the SIP thread's loop. */
public final class DiameterSockets implements Connector {
    private static final Logger LOG = LoggerFactory.getLogger(DiameterSockets.class);
    private static final int UNREAD_BYTES = 4 << 20;
    private static final int WRITES_PER_FLUSH = 64;
    private static final int DNS_NAME = 2;

    private final SipThread thread;
    private final InetAddress bound;
    private final Tls tls;

    public DiameterSockets(Settings settings, SipThread thread, InetAddress bound) {
        this.thread = thread;
        this.bound = bound;
        tls = new Tls(settings);
    }

    @Override
    public void checkTls() {
        tls.check();
    }

    @Override
    public void listen(int port, boolean isTls, String settingKey, Consumer<Link> accepted) {
        ChannelFuture binding = new ServerBootstrap()
                .group(thread.loop())
                .channel(NioServerSocketChannel.class)
                .option(ChannelOption.AUTO_READ, false)
                .childHandler(new ChannelInitializer<SocketChannel>() {
                    @Override
                    protected void initChannel(SocketChannel channel) {
                        accepted.accept(new ChannelLink(channel, isTls ? tls.accepting(channel.alloc(), true) : null));
                    }
                })
                .bind(bound, port);
        if (!binding.awaitUninterruptibly().isSuccess()) {
            throw new SettingsException(
                    "Cannot listen for Diameter on " + Addresses.host(bound) + ":" + port + ": "
                            + binding.cause().getMessage() + ". Change " + settingKey + " or diameter.address.",
                    binding.cause());
        }
        thread.execute(() -> binding.channel().config().setAutoRead(true));
    }

    @Override
    public CompletableFuture<Link> dial(InetSocketAddress remote, @Nullable String tlsName, Duration limit) {
        CompletableFuture<Link> result = new CompletableFuture<>();
        ChannelFuture dialled = new Bootstrap()
                .group(thread.loop())
                .channel(NioSocketChannel.class)
                .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, (int) limit.toMillis())
                .handler(new ChannelInboundHandlerAdapter())
                .connect(remote, new InetSocketAddress(bound, 0));
        var unused = dialled.addListener(done -> {
            if (done.isSuccess()) {
                SocketChannel channel = (SocketChannel) dialled.channel();
                result.complete(new ChannelLink(
                        channel, tlsName == null ? null : tls.connecting(channel.alloc(), tlsName, remote.getPort())));
            } else {
                thread.execute(() -> result.completeExceptionally(rootOf(done.cause())));
            }
        });
        return result;
    }

    private static Throwable rootOf(Throwable failure) {
        return failure.getCause() == null ? failure : rootOf(failure.getCause());
    }

    /** One channel, as the peers see it. */
    private final class ChannelLink extends SimpleChannelInboundHandler<ByteBuf> implements Link {
        private final SocketChannel channel;
        private final InetSocketAddress remote;
        private final InetAddress local;
        private final @Nullable SslHandler encryption;
        private Consumer<ByteBuffer> reader = bytes -> {};
        private String reason = "closed the connection";

        ChannelLink(SocketChannel channel, @Nullable SslHandler encryption) {
            this.channel = channel;
            this.encryption = encryption;
            remote = channel.remoteAddress();
            local = channel.localAddress().getAddress();
            channel.config().setWriteBufferWaterMark(new WriteBufferWaterMark(UNREAD_BYTES / 2, UNREAD_BYTES));
            channel.pipeline().addLast(new FlushConsolidationHandler(WRITES_PER_FLUSH, true));
            if (encryption != null) {
                channel.pipeline().addLast(encryption);
            }
            channel.pipeline().addLast(this);
        }

        @Override
        public InetSocketAddress remote() {
            return remote;
        }

        @Override
        public InetAddress local() {
            return local;
        }

        /** The common name counts only without DNS names (RFC 6125 6.4.4). freeDiameter's usual certificate is such. */
        @Override
        public boolean certifies(String name) {
            if (encryption == null) {
                return false;
            }
            try {
                X509Certificate certificate =
                        (X509Certificate) encryption.engine().getSession().getPeerCertificates()[0];
                List<String> names =
                        Objects.requireNonNullElse(certificate.getSubjectAlternativeNames(), List.<List<?>>of())
                                .stream()
                                .filter(entry -> entry.get(0).equals(DNS_NAME))
                                .map(entry -> String.valueOf(entry.get(1)))
                                .toList();
                return names.isEmpty()
                        ? new LdapName(certificate.getSubjectX500Principal().getName())
                                .getRdns().stream()
                                        .anyMatch(part -> part.getType().equalsIgnoreCase("CN")
                                                && name.equalsIgnoreCase(String.valueOf(part.getValue())))
                        : names.stream().anyMatch(name::equalsIgnoreCase);
            } catch (SSLPeerUnverifiedException | CertificateParsingException | InvalidNameException e) {
                return false;
            }
        }

        @Override
        public void read(Consumer<ByteBuffer> bytes, Consumer<String> closed) {
            reader = bytes;
            var unused = channel.closeFuture().addListener(done -> thread.execute(() -> closed.accept(reason)));
        }

        @Override
        public void write(byte[] bytes) {
            if (channel.isActive() && !channel.isWritable()) {
                reason = "stopped reading";
                close();
            } else {
                var unused = channel.writeAndFlush(Unpooled.wrappedBuffer(bytes));
            }
        }

        @Override
        public void close() {
            var unused = channel.close();
        }

        @Override
        protected void channelRead0(ChannelHandlerContext context, ByteBuf bytes) {
            reader.accept(bytes.nioBuffer());
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable failure) {
            if (!(failure instanceof IOException || failure.getCause() instanceof IOException)) {
                LOG.error("The Diameter connection with {} failed", remote, failure);
            }
            reason = "broke off (" + rootOf(failure).getMessage() + ")";
            close();
        }
    }
}
