package waypost.thig;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import waypost.sip.NameAddress;
import waypost.sip.SipText;
import waypost.sip.Via;

@PropertyDefaults(tries = 300)
class HidingPropertiesTest {
    private static final String SEED = "24229";
    private static final String SCOPE = RouteTokens.dialog("a-call");
    private static final String[] INNER = {
        "10.0.0.2", "10.0.0.77:5062", "[fd00::2]:5070", "core.home.test", "as.vendor.example"
    };
    private static final String[] OTHERS = {
        Border.DOOR, Border.VISITED, "[2001:db8::1]", "p.visited.test", "unknown.example:5070"
    };

    private final Border border = new Border("token");
    private final RouteTokens routes = new RouteTokens(border.cipher, border.inside);
    private final ViaTokens vias = new ViaTokens(border.cipher, border.inside);

    @Property(seed = SEED)
    void anyViaListComesBackAndShowsNoInnerHostMeanwhile(@ForAll("viaLists") List<String> entries) {
        List<String> hidden = vias.hide(entries);

        assertThat(vias.restore(hidden)).isEqualTo(entries);
        assertThat(hidden.toString()).doesNotContain(INNER);
        assertThat(hidden)
                .allSatisfy(entry ->
                        assertThat(SipText.isToken(Via.parse(entry).branch())).isTrue());
        assertThat(hidden)
                .containsAll(entries.stream()
                        .filter(entry -> entry.contains(Border.VISITED) || entry.contains(Border.DOOR))
                        .toList());
    }

    @Property(seed = SEED)
    void anyRouteListOpensInOrderForTheCallee(@ForAll("routeLists") List<NameAddress> recorded) {
        assertThat(opened(routes.hideFromTop(recorded, SCOPE))).isEqualTo(recorded);
    }

    @Property(seed = SEED)
    void anyRouteListOpensInOrderForTheCallerWhoReversesIt(@ForAll("routeLists") List<NameAddress> recorded) {
        assertThat(opened(Entries.reversed(routes.hideFromBottom(recorded, SCOPE))))
                .isEqualTo(Entries.reversed(recorded));
    }

    @Property(seed = SEED)
    void allBeforeTheThigsEntryBecomesOneTokenAndAllFromItOnStaysClear(
            @ForAll("routeLists") List<NameAddress> recorded) {
        List<NameAddress> clear = recorded.stream()
                .dropWhile(entry -> !border.inside.isDoor(entry.uri()))
                .toList();
        List<NameAddress> hidden = routes.hideFromTop(recorded, SCOPE);

        assertThat(hidden.stream().dropWhile(routes::isOurs)).containsExactlyElementsOf(clear);
        assertThat(hidden).hasSize(Math.min(recorded.size(), clear.size() + 1));
    }

    @Property(seed = SEED)
    void noTokenSurvivesAChangedLetterOrAnotherScope(
            @ForAll("texts") String text,
            @ForAll @IntRange(max = 1000) int place,
            @ForAll @IntRange(min = '!', max = '~') int letter) {
        String token = border.cipher.seal(text, SCOPE);
        StringBuilder changed = new StringBuilder(token);
        int at = place % token.length();
        changed.setCharAt(at, token.charAt(at) == letter ? '.' : (char) letter);

        assertThat(border.cipher.open(token, SCOPE).text()).isEqualTo(text);
        assertThat(border.cipher.open(changed.toString(), SCOPE)).isNull();
        assertThat(border.cipher.open(token, RouteTokens.INITIAL)).isNull();
    }

    /** As the THIG gets the list back: over the wire, and so parsed anew. */
    private List<NameAddress> opened(List<NameAddress> hidden) {
        List<NameAddress> route = Entries.unpack(Entries.pack(hidden));
        return routes.isOurs(route.get(0)) ? routes.restore(route, SCOPE) : route;
    }

    @Provide
    Arbitrary<String> texts() {
        return Arbitraries.strings().withCharRange(' ', '\u04ff').ofMaxLength(80);
    }

    @Provide
    Arbitrary<List<String>> viaLists() {
        return Combinators.combine(
                        Arbitraries.of("UDP", "TCP", "TLS"),
                        hosts(),
                        word(),
                        Arbitraries.of("", ";rport=9", ";x=\"a,b\""))
                .as((transport, host, branch, more) ->
                        "SIP/2.0/" + transport + " " + host + ";branch=z9hG4bK" + branch + more)
                .list()
                .ofMinSize(1)
                .ofMaxSize(12);
    }

    @Provide
    Arbitrary<List<NameAddress>> routeLists() {
        return Combinators.combine(
                        Arbitraries.of("", "\"Zoë, \\\"proxy\\\"\" "),
                        Arbitraries.of("", "thig@", "scscf@", "a,b@"),
                        hosts(),
                        word(),
                        Arbitraries.of("", ";tokenized-by=visited.test"))
                .as((name, user, host, state, more) ->
                        NameAddress.parse(name + "<sip:" + user + host + ";lr;s=" + state + ">" + more))
                .list()
                .ofMinSize(1)
                .ofMaxSize(12);
    }

    private static Arbitrary<String> hosts() {
        return Arbitraries.oneOf(Arbitraries.of(INNER), Arbitraries.of(OTHERS));
    }

    private static Arbitrary<String> word() {
        return Arbitraries.strings().alpha().numeric().ofMinLength(1).ofMaxLength(20);
    }
}
