package waypost.admin.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import waypost.admin.http.Problem;
import waypost.ifc.CxReader;
import waypost.ifc.FilterCriteria;
import waypost.ifc.ServiceProfile;
import waypost.ifc.SessionCase;
import waypost.ifc.Situation;
import waypost.ifc.UserData;
import waypost.sip.MalformedMessageException;
import waypost.sip.MessageParser;
import waypost.sip.SipRequest;

/** Reads service profiles, and tries requests against them. */
public final class Profiles {
    private final Views views;
    private final FilterCriteria defaults;

    /** What one criterion makes of a request. */
    public record Verdict(int priority, String server, boolean fires, String explanation) {}

    public Profiles(Views views, FilterCriteria defaults) {
        this.views = views;
        this.defaults = defaults;
    }

    /** Reads Cx XML, or gives the default profile if there is none. */
    public UserData read(@Nullable String xml) {
        return xml == null || xml.isBlank()
                ? new UserData("", List.of(new ServiceProfile(List.of(), defaults)))
                : Problem.unlessValid(() -> CxReader.read(xml));
    }

    /** Every criterion, those of shared sets too, in the order that the S-CSCF tries them. */
    public List<Verdict> test(FilterCriteria criteria, String pasted, SessionCase sessionCase) {
        Map<Integer, FilterCriteria> sets = new HashMap<>();
        views.hss().subscribers().sharedSets().forEach((id, xml) -> {
            if (criteria.sharedSets().contains(id)) {
                sets.put(id, read(xml).profiles().get(0).criteria());
            }
        });
        Situation situation = Situation.of(parse(pasted), sessionCase);
        return criteria.resolved(sets).criteria().stream()
                .map(criterion -> new Verdict(
                        criterion.priority(),
                        criterion.server().uri().toString(),
                        criterion.matches(situation),
                        criterion.explain(situation)))
                .toList();
    }

    /** Pasting changes line ends, and with them the body's length, so Content-Length is not believed. */
    private static SipRequest parse(String pasted) {
        String[] parts = pasted.strip().split("\\r?\\n[ \\t]*\\r?\\n", 2);
        String head = parts[0].lines()
                .filter(line -> !line.matches("(?i)(content-length|l)\\s*:.*"))
                .collect(Collectors.joining("\r\n"));
        String body = parts.length == 1 ? "" : parts[1].lines().collect(Collectors.joining("\r\n", "", "\r\n"));
        try {
            if (MessageParser.parse((head + "\r\n\r\n" + body).getBytes(UTF_8)) instanceof SipRequest request) {
                return request;
            }
        } catch (MalformedMessageException e) {
            throw new Problem(400, "That is not a SIP request: " + e.getMessage()).with("field", "request");
        }
        throw new Problem(400, "That is a response; criteria apply to requests.").with("field", "request");
    }
}
