package waypost.routing;

import com.github.benmanes.caffeine.cache.AsyncCache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Expiry;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Message;
import org.xbill.DNS.Name;
import org.xbill.DNS.NioClient;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.Record;
import org.xbill.DNS.SOARecord;
import org.xbill.DNS.Section;
import org.xbill.DNS.SimpleResolver;
import org.xbill.DNS.TextParseException;
import org.xbill.DNS.Type;
import waypost.config.Settings;
import waypost.net.Addresses;
import waypost.net.Cause;
import waypost.net.Refusal;

/** Cached DNS queries that never block their caller. A cached answer is a completed future. */
public final class Dns implements AutoCloseable {
    private static final int MOST_CACHED = 20_000;
    private static final int MOST_PENDING = 500;
    private static final long LONGEST_TTL_SECONDS = 3600;
    private static final long DEFAULT_NEGATIVE_TTL_SECONDS = 10;

    private static final Duration ERROR_LIFETIME = Duration.ofSeconds(1);

    private record Question(Name name, int type) {}

    private record Answer(List<Record> records, Duration lifetime, boolean isError) {}

    /** A server did answer, with SERVFAIL, NOTIMP or the like. */
    private static final class ErrorReply extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    private final List<SimpleResolver> resolvers;
    private final Duration timeout;
    private final int tries;
    private final AtomicInteger pending = new AtomicInteger();
    private final ExecutorService sender = Executors.newSingleThreadExecutor(task -> {
        Thread thread = new Thread(task, "dns");
        thread.setDaemon(true);
        return thread;
    });
    private final AsyncCache<Question, Answer> answers = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumSize(MOST_CACHED)
            .expireAfter(Expiry.<Question, Answer>creating((question, answer) -> answer.lifetime()))
            .buildAsync();

    public Dns(Settings settings) {
        timeout = settings.get(RoutingSettings.DNS_TIMEOUT);
        resolvers = settings.get(RoutingSettings.RESOLVERS).stream()
                .map(SimpleResolver::new)
                .toList();
        resolvers.forEach(resolver -> resolver.setTimeout(timeout));
        tries = Math.max(2, resolvers.size());
    }

    /** How many answers are cached. */
    public long size() {
        return answers.synchronous().estimatedSize();
    }

    boolean isOn() {
        return !resolvers.isEmpty();
    }

    /** The records of a type, or none if the name lacks them. It fails with a {@link Refusal} if DNS does. */
    <R extends Record> CompletableFuture<List<R>> query(String name, int type, Class<R> kind) {
        return query(name, type, kind, false);
    }

    /** The same, but an error reply counts as no records: many resolvers give one for NAPTR, and serve SRV well. */
    <R extends Record> CompletableFuture<List<R>> queryIfServed(String name, int type, Class<R> kind) {
        return query(name, type, kind, true);
    }

    private <R extends Record> CompletableFuture<List<R>> query(
            String name, int type, Class<R> kind, boolean errorMeansNone) {
        Question question;
        try {
            question = new Question(Name.fromString(name, Name.root), type);
        } catch (TextParseException e) {
            return CompletableFuture.completedFuture(List.of());
        }
        CompletableFuture<Answer> answer = answers.get(question, (key, executor) -> admit(key));
        return answer.thenCompose(known -> known == null || (known.isError() && !errorMeansNone)
                ? CompletableFuture.failedFuture(failure(question))
                : CompletableFuture.completedFuture(known.records().stream()
                        .filter(kind::isInstance)
                        .map(kind::cast)
                        .toList()));
    }

    /** An unanswered query completes with null, which the cache neither keeps nor logs. */
    private CompletableFuture<Answer> admit(Question question) {
        if (pending.get() >= MOST_PENDING) {
            return CompletableFuture.completedFuture(null);
        }
        pending.incrementAndGet();
        return ask(question, 0).handle((answer, failure) -> {
            pending.decrementAndGet();
            return failure != null && failure.getCause() instanceof ErrorReply
                    ? new Answer(List.of(), ERROR_LIFETIME, true)
                    : answer;
        });
    }

    private CompletableFuture<Answer> ask(Question question, int attempt) {
        SimpleResolver resolver = resolvers.get(attempt % resolvers.size());
        CompletableFuture<Answer> answer = CompletableFuture.supplyAsync(
                        () -> Message.newQuery(Record.newRecord(question.name(), question.type(), DClass.IN)), sender)
                .thenComposeAsync(query -> resolver.sendAsync(query, sender), sender)
                .orTimeout(timeout.toMillis() / tries, TimeUnit.MILLISECONDS)
                .thenApply(Dns::read);
        return attempt + 1 < tries ? answer.exceptionallyCompose(failure -> ask(question, attempt + 1)) : answer;
    }

    private static Answer read(Message reply) {
        if (reply.getRcode() != Rcode.NOERROR && reply.getRcode() != Rcode.NXDOMAIN) {
            throw new ErrorReply();
        }
        List<Record> records = reply.getSection(Section.ANSWER);
        long ttl = records.stream().mapToLong(Record::getTTL).min().orElseGet(() -> negativeTtl(reply));
        return new Answer(records, Duration.ofSeconds(Math.min(ttl, LONGEST_TTL_SECONDS)), false);
    }

    /** RFC 2308 5. */
    private static long negativeTtl(Message reply) {
        for (Record authority : reply.getSection(Section.AUTHORITY)) {
            if (authority instanceof SOARecord soa) {
                return Math.min(soa.getTTL(), soa.getMinimum());
            }
        }
        return DEFAULT_NEGATIVE_TTL_SECONDS;
    }

    private Refusal failure(Question question) {
        String servers = resolvers.stream()
                .map(resolver -> Addresses.hostPort(resolver.getAddress()).toString())
                .collect(Collectors.joining(", "));
        String sentence = "DNS (" + servers + ") gave no usable answer for " + Type.string(question.type()) + " "
                + question.name().toString(true) + " within " + timeout.toMillis() + " ms.";
        return new Refusal(
                504, Cause.of("dns-failed", sentence).fixAt(Cause.Place.SETTING, RoutingSettings.RESOLVERS.key()));
    }

    @Override
    public void close() {
        if (isOn()) {
            NioClient.close();
        }
        sender.shutdownNow();
    }
}
