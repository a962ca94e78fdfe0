package waypost.mmtel.simservs;

import static waypost.mmtel.simservs.Namespaces.OMA_POLICY;
import static waypost.mmtel.simservs.Namespaces.POLICY;
import static waypost.mmtel.simservs.Namespaces.SIMSERVS;

import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import waypost.config.Values;
import waypost.identity.Identities;
import waypost.sip.SipSyntaxException;
import waypost.sip.SipText;
import waypost.xcap.Schema;
import waypost.xcap.Usage;
import waypost.xml.XmlElement;
import waypost.xml.XmlException;

/** Reads and checks a simservs document. Services that it does not know are kept, and do nothing. */
public final class SimservsReader {
    public static final String AUID = "simservs.ngn.etsi.org";
    public static final String MEDIA_TYPE = "application/vnd.etsi.simservs+xml";

    static final String DEACTIVATED = "rule-deactivated";
    static final String TIMER = "NoReplyTimer";
    static final String BEHAVIOUR = "default-behaviour";
    static final String RESTRICTED = "presentation-restricted";
    static final String NOT_RESTRICTED = "presentation-not-restricted";

    private static final int SHORTEST_TIMER = 5;
    private static final int LONGEST_TIMER = 180;

    private final Identities identities;

    public SimservsReader(Identities identities) {
        this.identities = identities;
    }

    public Usage usage() {
        return new Usage(AUID, MEDIA_TYPE, SIMSERVS, List.of(POLICY, OMA_POLICY), this::read);
    }

    /** A fault is an {@link XmlException} that names its line. */
    public Simservs read(XmlElement root) {
        Schema.requireRoot(root, SIMSERVS, "simservs");
        XmlElement waiting = service(root, Service.WAITING);
        XmlElement presentation = service(root, Service.IDENTITY_PRESENTATION);
        return new Simservs(
                rules(root, Service.DIVERSION),
                timer(service(root, Service.DIVERSION)),
                rules(root, Service.INCOMING_BARRING),
                rules(root, Service.OUTGOING_BARRING),
                restricts(service(root, Service.IDENTITY_RESTRICTION)),
                presentation == null || isActive(presentation),
                waiting == null
                        ? Simservs.Waiting.LEFT_TO_PHONE
                        : isActive(waiting) ? Simservs.Waiting.ON : Simservs.Waiting.OFF);
    }

    static boolean isActive(XmlElement service) {
        return flag(service, Objects.requireNonNullElse(service.attribute("active"), "true"));
    }

    static Duration timer(String seconds) {
        try {
            return Duration.ofSeconds(Values.number(seconds, SHORTEST_TIMER, LONGEST_TIMER));
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(
                    "the time to answer must be " + SHORTEST_TIMER + " to " + LONGEST_TIMER + " seconds", e);
        }
    }

    private static @Nullable XmlElement service(XmlElement root, Service service) {
        List<XmlElement> found = root.children(SIMSERVS, service.element());
        if (found.size() > 1) {
            throw new XmlException(found.get(1), "there may be only one <" + service.element() + ">");
        }
        return found.isEmpty() ? null : found.get(0);
    }

    private static Duration timer(@Nullable XmlElement diversion) {
        XmlElement timer = diversion == null ? null : diversion.child(SIMSERVS, TIMER);
        return timer == null ? Simservs.DEFAULT_NO_REPLY_TIMER : parsed(timer, timer.text(), SimservsReader::timer);
    }

    private static boolean restricts(@Nullable XmlElement restriction) {
        XmlElement behaviour = restriction == null ? null : restriction.child(SIMSERVS, BEHAVIOUR);
        if (behaviour != null && !List.of("", RESTRICTED, NOT_RESTRICTED).contains(behaviour.text())) {
            throw new XmlException(behaviour, "expected " + RESTRICTED + " or " + NOT_RESTRICTED);
        }
        return restriction != null
                && isActive(restriction)
                && (behaviour == null || !NOT_RESTRICTED.equals(behaviour.text()));
    }

    private List<Rule> rules(XmlElement root, Service kind) {
        XmlElement service = service(root, kind);
        if (service == null) {
            return List.of();
        }
        List<XmlElement> rules = service.children(POLICY, "ruleset").stream()
                .flatMap(ruleset -> Schema.ownChildren(ruleset, "rule").stream())
                .toList();
        Schema.requireUnique(rules, "id");
        rules.forEach(rule -> {
            Schema.required(rule, "id");
            Schema.onlyChildren(rule, "conditions", "actions", "transformations");
        });
        ConditionReader conditions = new ConditionReader(identities);
        return isActive(service)
                ? rules.stream()
                        .filter(rule -> parts(rule, "conditions", DEACTIVATED).isEmpty())
                        .flatMap(rule -> rule(rule, kind, conditions).stream())
                        .toList()
                : List.of();
    }

    /** Empty for a barring rule with no action, which neither bars nor allows. */
    private Optional<Rule> rule(XmlElement rule, Service kind, ConditionReader reader) {
        Set<Fact> facts = EnumSet.noneOf(Fact.class);
        Set<String> media = new HashSet<>();
        List<Predicate<Circumstances>> others = new ArrayList<>();
        for (XmlElement condition : conditionsOf(rule)) {
            if (condition.is(SIMSERVS, "media")) {
                media.add(condition.text().toLowerCase(Locale.ROOT));
            } else {
                Fact.named(condition.localName()).ifPresentOrElse(facts::add, () -> others.add(reader.read(condition)));
            }
        }
        List<XmlElement> forwardTo = kind == Service.DIVERSION ? parts(rule, "actions", "forward-to") : List.of();
        List<XmlElement> allow = parts(rule, "actions", "allow");
        if (kind != Service.DIVERSION && allow.isEmpty()) {
            return Optional.empty();
        }
        return Optional.of(new Rule(
                Schema.required(rule, "id"),
                facts,
                Set.copyOf(media),
                List.copyOf(others),
                forwardTo.isEmpty() ? null : forwardTo(forwardTo.get(0)),
                allow.stream().anyMatch(each -> flag(each, each.text()))));
    }

    private ForwardTo forwardTo(XmlElement action) {
        XmlElement target = action.child(SIMSERVS, "target");
        if (target == null || target.text().isEmpty()) {
            throw new XmlException(
                    action, "an active rule needs a <target>; to switch it off, add <" + DEACTIVATED + "/>");
        }
        return new ForwardTo(
                parsed(target, target.text(), text -> ForwardTo.target(text, identities)),
                option(action, "notify-caller"),
                option(action, "reveal-identity-to-caller"),
                option(action, "reveal-served-user-identity-to-caller"),
                option(action, "reveal-identity-to-target"));
    }

    /** History-Info never holds a GRUU here, so {@code not-reveal-GRUU} counts as true. */
    private static boolean option(XmlElement action, String name) {
        XmlElement option = action.child(SIMSERVS, name);
        return option == null
                || option.text().isEmpty()
                || "not-reveal-GRUU".equals(option.text())
                || flag(option, option.text());
    }

    static List<XmlElement> conditionsOf(XmlElement rule) {
        return rule.children(POLICY, "conditions").stream()
                .flatMap(all -> all.children().stream())
                .toList();
    }

    static List<XmlElement> parts(XmlElement rule, String group, String name) {
        return rule.children(POLICY, group).stream()
                .flatMap(all -> all.children(SIMSERVS, name).stream())
                .toList();
    }

    static <T> T parsed(XmlElement at, String text, Function<String, T> parser) {
        try {
            return parser.apply(text);
        } catch (IllegalArgumentException | SipSyntaxException e) {
            throw new XmlException(at, String.valueOf(e.getMessage()));
        }
    }

    private static boolean flag(XmlElement at, String text) {
        return switch (text.trim()) {
            case "true", "1" -> true;
            case "false", "0" -> false;
            default ->
                throw new XmlException(
                        at, "<" + at.localName() + "> needs true or false, not " + SipText.excerpt(text));
        };
    }
}
