package waypost.routing;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.xbill.DNS.NAPTRRecord;
import org.xbill.DNS.Type;
import waypost.config.Settings;
import waypost.net.Cause;
import waypost.net.Refusal;
import waypost.sip.HeaderNames;
import waypost.sip.SipRequest;
import waypost.sip.Uri;

/** Routes a number that no subscriber has: by ENUM, else to a breakout gateway (TS 24.229 5.4.3.2). */
public final class NumberRouter {
    /**
     * A request that now has somewhere to go.
     *
     * @param request with the Request-URI that ENUM gave, which may be in the home domain, or a Route to a gateway
     * @param reason a sentence for the trace
     */
    public record Routed(SipRequest request, String reason) {}

    private final Dns dns;
    private final List<String> trees;
    private final List<Map.Entry<String, Uri>> gateways;

    public NumberRouter(Settings settings, Dns dns) {
        this.dns = dns;
        trees = dns.isOn() ? settings.get(RoutingSettings.ENUM_DOMAINS) : List.of();
        gateways = settings.get(RoutingSettings.BREAKOUT);
    }

    static Map.Entry<String, Uri> breakoutEntry(String item) {
        boolean hasPrefix = item.matches("\\+?\\d+ *=.*");
        int equals = hasPrefix ? item.indexOf('=') : -1;
        return Map.entry(
                hasPrefix ? item.substring(0, equals).strip() : "",
                RoutingSettings.nextHop(item.substring(equals + 1).strip()).withParam("lr", null));
    }

    /**
     * Fails with 404 if the number has no route. A number goes to its gateway even while DNS is down.
     *
     * @param number digits, after a plus if it is in E.164 form; only then is ENUM asked
     */
    public CompletableFuture<Routed> route(SipRequest request, String number) {
        Optional<Uri> gateway = gateways.stream()
                .filter(entry -> number.startsWith(entry.getKey()))
                .max(Comparator.comparingInt(entry -> entry.getKey().length()))
                .map(Map.Entry::getValue);
        CompletableFuture<Routed> routed = lookUp(number).thenApply(found -> {
            if (!found.isEmpty()) {
                return new Routed(
                        request.withUri(found.get(0)), "ENUM turned " + number + " into " + found.get(0) + ".");
            }
            String why =
                    trees.isEmpty() ? number + " is not a subscriber's" : "Neither the HSS nor ENUM knows " + number;
            return breakOut(request, gateway.orElseThrow(() -> unknown(why)), why);
        });
        return gateway.isEmpty()
                ? routed
                : routed.exceptionally(
                        failure -> breakOut(request, gateway.get(), "ENUM did not answer for " + number));
    }

    private CompletableFuture<List<Uri>> lookUp(String number) {
        CompletableFuture<List<Uri>> found = CompletableFuture.completedFuture(List.of());
        if (number.startsWith("+")) {
            for (String tree : trees) {
                found = Futures.orElse(found, () -> lookUp(number, tree));
            }
        }
        return found;
    }

    private CompletableFuture<List<Uri>> lookUp(String number, String tree) {
        StringBuilder name = new StringBuilder();
        for (int i = number.length() - 1; i > 0; i--) {
            name.append(number.charAt(i)).append('.');
        }
        return dns.query(name + tree, Type.NAPTR, NAPTRRecord.class)
                .thenApply(rules -> rules.stream()
                        .sorted(DnsLocator.NAPTR_ORDER)
                        .flatMap(rule -> EnumRule.apply(rule, number).stream())
                        .limit(1)
                        .toList());
    }

    private static Routed breakOut(SipRequest request, Uri gateway, String why) {
        return new Routed(
                request.push(HeaderNames.ROUTE, gateway),
                why + ", so it goes to the gateway " + gateway.hostPort() + ".");
    }

    private static Refusal unknown(String why) {
        return new Refusal(
                404,
                Cause.of("unknown-number", why + ", and no breakout route covers it.")
                        .fixAt(Cause.Place.SETTING, RoutingSettings.BREAKOUT.key()));
    }
}
