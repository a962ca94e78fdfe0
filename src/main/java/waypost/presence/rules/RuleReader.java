package waypost.presence.rules;

import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import waypost.identity.Identities;
import waypost.presence.pidf.Permission;
import waypost.sip.SipSyntaxException;
import waypost.sip.SipText;
import waypost.sip.Uri;
import waypost.xcap.Conflict;
import waypost.xcap.Schema;
import waypost.xcap.Usage;
import waypost.xml.XmlElement;
import waypost.xml.XmlException;

/** Reads a {@code pres-rules} document. A misspelt name is refused, since ignoring it could show a watcher too much. */
public final class RuleReader {
    /** The XCAP application that holds these documents. */
    public static final String AUID = "pres-rules";

    static final String POLICY = "urn:ietf:params:xml:ns:common-policy";
    static final String PRES_RULES = "urn:ietf:params:xml:ns:pres-rules";

    private static final int LAST_YEAR = 9999;
    private static final int MOST_PERMISSIONS = 128;

    private final Identities identities;

    public RuleReader(Identities identities) {
        this.identities = identities;
    }

    public Usage usage() {
        return new Usage(AUID, "application/auth-policy+xml", PRES_RULES, List.of(POLICY), this::check);
    }

    /** Each watcher holds the permissions that it is given, and they are compared at every change. */
    private void check(XmlElement ruleset) {
        long permissions = read(ruleset).stream()
                .flatMap(rule -> rule.permissions().stream())
                .distinct()
                .count();
        if (permissions > MOST_PERMISSIONS) {
            throw Conflict.constraint("a document may give " + MOST_PERMISSIONS + " different permissions at most");
        }
    }

    /** The same documents under the name that OMA Presence XDM gives them, where selectors default to common policy. */
    public Usage omaUsage() {
        return new Usage(Usage.OMA_PREFIX + AUID, usage().mediaType(), POLICY, List.of(PRES_RULES), this::read);
    }

    List<Rule> read(XmlElement ruleset) {
        Schema.requireRoot(ruleset, POLICY, "ruleset");
        List<XmlElement> rules = Schema.ownChildren(ruleset, "rule");
        Schema.requireUnique(rules, "id");
        return rules.stream().map(this::rule).toList();
    }

    Rule rule(XmlElement rule) {
        Schema.required(rule, "id");
        List<Condition> conditions = new ArrayList<>();
        Set<Permission> permissions = new HashSet<>();
        Handling handling = null;
        for (XmlElement part : Schema.onlyChildren(rule, "conditions", "actions", "transformations")) {
            switch (part.localName()) {
                case "conditions" -> part.children().forEach(condition -> conditions.add(condition(condition)));
                case "actions" -> handling = handling(part);
                default -> permissions.addAll(PermissionReader.read(part));
            }
        }
        return new Rule(conditions.stream().distinct().toList(), handling, Set.copyOf(permissions));
    }

    /** The canonical form of an {@code id}. */
    String identity(XmlElement element) {
        String id = Schema.required(element, "id");
        try {
            return identities.of(Uri.parse(id.trim())).text();
        } catch (SipSyntaxException e) {
            throw new XmlException(
                    element, "the id " + SipText.excerpt(id) + " is not a URI such as sip:alice@example.com");
        }
    }

    private static @Nullable Handling handling(XmlElement actions) {
        Handling handling = null;
        for (XmlElement action : actions.children()) {
            if (action.is(PRES_RULES, "sub-handling")) {
                handling = Stream.of(Handling.values())
                        .filter(each -> each.token().equals(action.text()))
                        .findFirst()
                        .orElseThrow(() ->
                                new XmlException(action, "sub-handling must be block, confirm, polite-block or allow"));
            } else if (Set.of(PRES_RULES, POLICY, "").contains(action.namespace())) {
                throw new XmlException(action, "expected <sub-handling> in the namespace " + PRES_RULES);
            }
        }
        return handling;
    }

    private Condition condition(XmlElement condition) {
        if (!condition.namespace().equals(POLICY)) {
            return new Condition.Unknown();
        }
        return switch (condition.localName()) {
            case "identity" -> identityCondition(condition);
            case "sphere" ->
                new Condition.Sphere(Set.copyOf(List.of(Schema.required(condition, "value")
                        .trim()
                        .toLowerCase(Locale.ROOT)
                        .split("\\s+", -1))));
            case "validity" -> validity(condition);
            default -> throw Schema.unexpected(condition, "identity", "sphere", "validity");
        };
    }

    private Condition identityCondition(XmlElement identity) {
        Set<String> people = new HashSet<>();
        List<Condition.Group> groups = new ArrayList<>();
        for (XmlElement child : Schema.ownChildren(identity, "one", "many")) {
            if ("one".equals(child.localName())) {
                people.add(identity(child));
            } else {
                groups.add(group(child));
            }
        }
        return new Condition.Identity(
                Set.copyOf(people), groups.stream().distinct().toList());
    }

    Condition.Group group(XmlElement many) {
        Set<String> people = new HashSet<>();
        Set<String> domains = new HashSet<>();
        for (XmlElement except : Schema.ownChildren(many, "except")) {
            if (!domain(except).isEmpty()) {
                domains.add(domain(except));
            }
            if (except.attribute("id") != null) {
                people.add(identity(except));
            }
        }
        return new Condition.Group(domain(many), Set.copyOf(people), Set.copyOf(domains));
    }

    private static String domain(XmlElement element) {
        return Objects.requireNonNullElse(element.attribute("domain"), "")
                .trim()
                .toLowerCase(Locale.ROOT);
    }

    private static Condition validity(XmlElement validity) {
        List<XmlElement> from = validity.children(POLICY, "from");
        List<XmlElement> until = validity.children(POLICY, "until");
        if (from.isEmpty() || from.size() != until.size()) {
            throw new XmlException(validity, "<validity> needs pairs of <from> and <until>");
        }
        return new Condition.Validity(IntStream.range(0, from.size())
                .mapToObj(i -> new Condition.Period(instant(from.get(i)), instant(until.get(i))))
                .toList());
    }

    private static Instant instant(XmlElement element) {
        try {
            OffsetDateTime time = OffsetDateTime.parse(element.text());
            return time.withYear(Math.min(time.getYear(), LAST_YEAR)).toInstant();
        } catch (DateTimeParseException e) {
            throw new XmlException(element, "expected a time with its zone, such as 2030-01-31T09:00:00Z");
        }
    }
}
