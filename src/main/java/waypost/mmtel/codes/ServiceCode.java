package waypost.mmtel.codes;

import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import waypost.identity.Escapes;
import waypost.mmtel.simservs.Service;
import waypost.mmtel.simservs.StandardRule;
import waypost.sip.Uri;

/**
 * A dialled code such as {@code *21*NUMBER#} (TS 22.030 6.5.2).
 *
 * @param service the digits that name it
 * @param fields what follows them, between stars
 */
public record ServiceCode(Procedure procedure, String service, List<String> fields) {
    static final String PRESENTATION = "30";
    static final String RESTRICTION = "31";
    static final String WAITING = "43";

    private static final Pattern FORM = Pattern.compile("(\\*[*#]?|##?)(\\d{2,3})((?:\\*(?:\\+?\\d{1,32})?){0,3})#");

    /** TS 22.030 annex B. Not reachable covers a phone that is switched off, which here is not registered. */
    private static final Map<String, List<StandardRule>> RULES = Map.ofEntries(
            Map.entry("21", List.of(StandardRule.ALWAYS)),
            Map.entry("67", List.of(StandardRule.BUSY)),
            Map.entry("61", List.of(StandardRule.NO_ANSWER)),
            Map.entry("62", List.of(StandardRule.NOT_REACHABLE, StandardRule.NOT_REGISTERED)),
            Map.entry("002", StandardRule.of(Service.DIVERSION)),
            Map.entry(
                    "004",
                    List.of(
                            StandardRule.BUSY,
                            StandardRule.NO_ANSWER,
                            StandardRule.NOT_REACHABLE,
                            StandardRule.NOT_REGISTERED)),
            Map.entry("33", List.of(StandardRule.OUTGOING)),
            Map.entry("331", List.of(StandardRule.INTERNATIONAL)),
            Map.entry("332", List.of(StandardRule.INTERNATIONAL_EXCEPT_HOME)),
            Map.entry("35", List.of(StandardRule.INCOMING)),
            Map.entry("351", List.of(StandardRule.INCOMING_ROAMING)),
            Map.entry("330", StandardRule.of(Service.INCOMING_BARRING, Service.OUTGOING_BARRING)),
            Map.entry("333", StandardRule.of(Service.OUTGOING_BARRING)),
            Map.entry("353", StandardRule.of(Service.INCOMING_BARRING)));

    /** What a code asks for. Registration counts as activation. */
    public enum Procedure {
        ACTIVATE,
        DEACTIVATE,
        ERASE,
        INTERROGATE
    }

    /** Null unless it is a code for one of these services: others belong to other servers. */
    public static @Nullable ServiceCode of(Uri dialled) {
        Matcher form = FORM.matcher(Escapes.decode(dialled.user().split(";", -1)[0]));
        if (!form.matches()
                || !(RULES.containsKey(form.group(2))
                        || List.of(PRESENTATION, RESTRICTION, WAITING).contains(form.group(2)))) {
            return null;
        }
        Procedure procedure = switch (form.group(1)) {
            case "*#" -> Procedure.INTERROGATE;
            case "#" -> Procedure.DEACTIVATE;
            case "##" -> Procedure.ERASE;
            default -> Procedure.ACTIVATE;
        };
        return new ServiceCode(
                procedure,
                form.group(2),
                Stream.of(form.group(3).split("\\*", -1)).skip(1).toList());
    }

    /** Empty for a service that has no rules. */
    List<StandardRule> rules() {
        return RULES.getOrDefault(service, List.of());
    }

    /** Counted from 0, and empty if it was left out. */
    String field(int index) {
        return index < fields.size() ? fields.get(index) : "";
    }
}
