package waypost.thig;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import waypost.sip.HeaderNames;
import waypost.sip.HostPort;
import waypost.sip.Via;

/** Hides each run of inner Via entries as one entry, whose branch is the token (TS 24.229 5.10.4). */
final class ViaTokens {
    private static final String COOKIE = "z9hG4bK";
    private static final String SCOPE = "via";

    private final TokenCipher cipher;
    private final Inside inside;

    ViaTokens(TokenCipher cipher, Inside inside) {
        this.cipher = cipher;
        this.inside = inside;
    }

    List<String> hide(List<String> entries) {
        boolean[] hidden = toHide(entries.stream().map(Via::parse).toList());
        List<String> visible = new ArrayList<>();
        int start = 0;
        while (start < entries.size()) {
            int end = start + 1;
            while (hidden[start] && end < entries.size() && hidden[end]) {
                end++;
            }
            visible.add(hidden[start] ? token(entries.subList(start, end)) : entries.get(start));
            start = end;
        }
        return visible;
    }

    List<String> restore(List<String> entries) {
        List<String> restored = new ArrayList<>();
        for (String entry : entries) {
            Via via = entry.contains(RouteTokens.TOKENIZED_BY) ? Via.parse(entry) : null;
            if (via != null && inside.domain().equalsIgnoreCase(via.params().get(RouteTokens.TOKENIZED_BY))) {
                String token = via.branch().startsWith(COOKIE) ? via.branch().substring(COOKIE.length()) : "";
                restored.addAll(
                        List.of(cipher.require(token, SCOPE, HeaderNames.VIA).split("\n", -1)));
            } else {
                restored.add(entry);
            }
        }
        return restored;
    }

    /**
     * Besides the listed hosts, this hides unknown ones that the request visited between two of ours with no other
     * network among them: those are application servers that only an S-CSCF knows.
     */
    private boolean[] toHide(List<Via> entries) {
        boolean[] hidden = new boolean[entries.size()];
        int gap = 0;
        boolean gapIsForeign = false;
        for (int i = 0; i < hidden.length; i++) {
            Via via = entries.get(i);
            HostPort sentBy = via.sentBy();
            String received = via.params().get("received");
            HostPort source = received == null ? sentBy : new HostPort(received, sentBy.port());
            hidden[i] = inside.hides(sentBy) || inside.hides(source);
            if (hidden[i] || inside.isSelf(sentBy)) {
                Arrays.fill(hidden, gap, i, !gapIsForeign);
                gap = i + 1;
                gapIsForeign = false;
            } else {
                gapIsForeign |= inside.isForeign(sentBy) || inside.isForeign(source);
            }
        }
        return hidden;
    }

    private String token(List<String> run) {
        return "SIP/2.0/UDP " + inside.domain() + ";branch=" + COOKIE + cipher.seal(String.join("\n", run), SCOPE) + ";"
                + RouteTokens.TOKENIZED_BY + "=" + inside.domain();
    }
}
