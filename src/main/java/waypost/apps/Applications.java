package waypost.apps;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import waypost.net.Cause;
import waypost.net.Locator;
import waypost.net.Refusal;
import waypost.net.Transport;
import waypost.sip.HeaderNames;
import waypost.sip.HostPort;
import waypost.sip.Methods;
import waypost.sip.SipRequest;
import waypost.sip.SipText;
import waypost.sip.Uri;

/**
 * The applications of this node. Each is an application server on a loopback port, which only the node can reach.
 * Filter criteria name it {@code sip:NAME@apps.DOMAIN}, and its own Record-Route and Contact {@code NAME.apps.DOMAIN}, so
 * that a route outlives the port. Any thread may use this class.
 */
public final class Applications {
    private static final int LONGEST_LABEL = 63;
    private static final Duration LONGEST_WAIT = Duration.ofSeconds(5);

    private final String zone;
    private final Map<String, Deployment> byFile = new TreeMap<>();
    private volatile List<Deployment> all = List.of();
    private volatile Map<InetSocketAddress, String> names = Map.of();
    private volatile CompletableFuture<Void> deployed = CompletableFuture.completedFuture(null);
    private volatile CompletableFuture<Void> nextChange = new CompletableFuture<>();

    public Applications(String domain) {
        zone = "apps." + domain;
    }

    /**
     * The node serves while its WARs start. A request for one that has yet to start waits a moment, so that a restart neither lets
     * calls past an application nor loses the BYE of a call through it.
     */
    public void expect(CompletableFuture<Void> allDeployed) {
        deployed = allDeployed;
    }

    /** Adds a WAR, or replaces what was known of it. */
    public synchronized void put(Deployment deployment) {
        byFile.put(deployment.file(), deployment);
        Map<InetSocketAddress, String> running = new HashMap<>();
        for (Deployment each : byFile.values()) {
            if (each.address() != null) {
                running.put(each.address(), each.name());
            }
        }
        names = running;
        all = List.copyOf(byFile.values());
        CompletableFuture<Void> thisChange = nextChange;
        nextChange = new CompletableFuture<>();
        thisChange.complete(null);
    }

    /** In the order of their files' names. */
    public List<Deployment> all() {
        return all;
    }

    /** How a filter criterion names an application. */
    public Uri uriOf(String name) {
        return Uri.sip(name, new HostPort(zone, HostPort.NO_PORT));
    }

    /** How an application names itself inside a dialog. */
    public String hostOf(String name) {
        String label = name.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]", "-");
        if (label.length() > LONGEST_LABEL) {
            String hash = Integer.toHexString(label.hashCode());
            label = label.substring(0, LONGEST_LABEL - hash.length()) + hash;
        }
        return label + "." + zone;
    }

    /** Where an application's web pages are, on the console's port and on their own. */
    public static String webPath(String name) {
        return "/apps/" + name;
    }

    public @Nullable String nameAt(InetSocketAddress address) {
        return names.isEmpty() ? null : names.get(address);
    }

    /** Finds applications, and leaves other hosts to {@code others}. So does a node with no WAR, for these names too. */
    public Locator ahead(Locator others) {
        return uri -> {
            if (!isInZone(uri)) {
                return others.locate(uri);
            }
            if (!deployed.isDone()) {
                return whenStarted(uri)
                        .completeOnTimeout(null, LONGEST_WAIT.toMillis(), TimeUnit.MILLISECONDS)
                        .thenCompose(done -> locate(uri));
            }
            return all.isEmpty() ? others.locate(uri).exceptionallyCompose(failure -> locate(uri)) : locate(uri);
        };
    }

    /**
     * What an application sends is believed. So nobody may send it a request of their own choosing, whether by its name
     * or by its port: only the S-CSCF does, as a subscriber's profile says, or along a dialog's route.
     */
    public void admit(SipRequest request, InetSocketAddress target, boolean isFromScscf) {
        if (!leadsToApplication(target)) {
            return;
        }
        boolean isByName = isInZone(request.nextHop());
        if (!isFromScscf || !isByName || !(request.isInDialog() || isChosenByProfile(request))) {
            throw new Refusal(
                    403,
                    "application-not-chosen",
                    "An application takes only the requests that a filter criterion or a public service identity"
                            + " sends to it.");
        }
    }

    /** A third-party REGISTER, a criterion's request with its served user, or a service identity's with its one Route. */
    private static boolean isChosenByProfile(SipRequest request) {
        int routes = request.values(HeaderNames.ROUTE).size();
        return request.is(Methods.REGISTER) || routes == 1 || (routes > 1 && request.has(HeaderNames.P_SERVED_USER));
    }

    /** The system delivers to loopback what is sent to the wildcard address. */
    private boolean leadsToApplication(InetSocketAddress target) {
        return target.getAddress().isAnyLocalAddress()
                ? names.keySet().stream().anyMatch(address -> address.getPort() == target.getPort())
                : nameAt(target) != null;
    }

    private boolean isInZone(Uri uri) {
        String host = uri.isSip() ? uri.host() : "";
        int start = host.length() - zone.length();
        return host.regionMatches(true, start, zone, 0, zone.length()) && (start == 0 || host.charAt(start - 1) == '.');
    }

    /** Completes when the application runs, or else when no WAR is left to start. */
    private CompletableFuture<Void> whenStarted(Uri uri) {
        // Read first, so that no change is missed.
        CompletableFuture<Void> change = nextChange;
        return deployed.isDone() || warsAt(hostIn(uri)).stream().anyMatch(Deployment::hasStarted)
                ? CompletableFuture.completedFuture(null)
                : CompletableFuture.anyOf(change, deployed).thenCompose(changed -> whenStarted(uri));
    }

    private String hostIn(Uri uri) {
        return uri.host().equalsIgnoreCase(zone) ? hostOf(uri.user()) : uri.host();
    }

    private List<Deployment> warsAt(String host) {
        return all.stream()
                .filter(each -> !each.name().isEmpty() && hostOf(each.name()).equalsIgnoreCase(host))
                .toList();
    }

    private CompletableFuture<List<Locator.Target>> locate(Uri uri) {
        String host = hostIn(uri);
        List<Deployment> named = warsAt(host);
        for (Deployment each : named) {
            if (each.address() != null) {
                return CompletableFuture.completedFuture(
                        List.of(new Locator.Target(Transport.UDP, each.address(), host)));
            }
        }
        return CompletableFuture.failedFuture(missing(uri, named.stream().findFirst()));
    }

    private static Refusal missing(Uri uri, Optional<Deployment> failed) {
        String sentence = failed.map(war -> war.file() + " is not running. " + war.problem())
                .orElse("No WAR on this node has the app-name that " + SipText.excerpt(uri.toString()) + " asks for.");
        return new Refusal(
                404, Cause.of("no-such-application", sentence).fixAt(Cause.Place.SETTING, AppSettings.FOLDER.key()));
    }
}
