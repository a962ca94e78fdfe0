package waypost.presence.rules;

import static waypost.presence.rules.RuleReader.POLICY;
import static waypost.presence.rules.RuleReader.PRES_RULES;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import waypost.presence.pidf.View;
import waypost.presence.users.Requester;
import waypost.xcap.Document;
import waypost.xcap.Folder;
import waypost.xml.XmlElement;
import waypost.xml.XmlNode;
import waypost.xml.XmlWriter;

/**
 * Writes a decision about one watcher into a user's own rules, where the user can see and change it. Rules only add, so
 * a block also takes the watcher out of every rule that would give more.
 */
public final class RuleEditor {
    private static final String INDEX = "index";

    private final RuleReader reader;
    private final Requester watcher;
    private final Handling handling;

    public RuleEditor(RuleReader reader, Requester watcher, Handling handling) {
        this.reader = reader;
        this.watcher = watcher;
        this.handling = handling;
    }

    public void applyTo(Folder folder) {
        XmlElement index = XmlElement.of(POLICY, "ruleset").declare("pr", PRES_RULES);
        for (Document document : folder.documents(RuleReader.AUID)) {
            XmlElement ruleset = document.parse();
            XmlElement edited = withoutWatcher(ruleset);
            if (document.name().equals(INDEX)) {
                index = edited;
            } else if (!edited.equals(ruleset)) {
                folder.put(RuleReader.AUID, document.name(), XmlWriter.indented(edited));
            }
        }
        folder.put(RuleReader.AUID, INDEX, XmlWriter.indented(withDecision(index)));
    }

    XmlElement withoutWatcher(XmlElement ruleset) {
        return edit(ruleset, "rule", this::ruleWithoutWatcher);
    }

    XmlElement withDecision(XmlElement ruleset) {
        List<XmlElement> rules = ruleset.children(POLICY, "rule");
        XmlElement one = ruleset.newChild("one").with("id", watcher.uri());
        Optional<XmlElement> existing =
                rules.stream().filter(this::isPlainDecision).findFirst();
        if (existing.isPresent()) {
            return edit(
                    ruleset,
                    "rule",
                    rule -> Optional.of(
                            rule.equals(existing.get())
                                    ? edit(
                                            rule,
                                            "conditions",
                                            conditions -> Optional.of(edit(
                                                    conditions,
                                                    "identity",
                                                    identity -> Optional.of(identity.add(one)))))
                                    : rule));
        }
        Set<String> taken = rules.stream().map(rule -> rule.attribute("id")).collect(Collectors.toSet());
        String id = handling.token();
        for (int count = 2; taken.contains(id); count++) {
            id = handling.token() + "-" + count;
        }
        XmlElement rule = ruleset.newChild("rule")
                .with("id", id)
                .add(ruleset.newChild("conditions")
                        .add(ruleset.newChild("identity").add(one)))
                .add(ruleset.newChild("actions").add(own("sub-handling").withText(handling.token())));
        return ruleset.add(handling == Handling.ALLOW ? rule.add(fullPresence(ruleset)) : rule);
    }

    private boolean isPlainDecision(XmlElement element) {
        Rule rule = reader.rule(element);
        return rule.handling() == handling
                && rule.permissions().equals(handling == Handling.ALLOW ? View.FULL.permissions() : Set.of())
                && rule.conditions().size() == 1
                && rule.conditions().get(0) instanceof Condition.Identity;
    }

    /** Empty if the rule was about this watcher alone. */
    private Optional<XmlElement> ruleWithoutWatcher(XmlElement element) {
        Rule rule = reader.rule(element);
        Handling given = rule.handling();
        boolean givesMore = given != null && given.compareTo(handling) > 0;
        boolean isForAnyone = rule.conditions().stream().noneMatch(Condition.Identity.class::isInstance);
        XmlElement explicit = isForAnyone && givesMore ? forEveryIdentity(element) : element;
        XmlElement edited = edit(
                explicit,
                "conditions",
                conditions -> Optional.of(edit(
                        conditions, "identity", identity -> Optional.of(identityWithoutWatcher(identity, givesMore)))));
        boolean namesNobody = edited.children(POLICY, "conditions").stream()
                .flatMap(conditions -> conditions.children(POLICY, "identity").stream())
                .anyMatch(identity -> identity.children().isEmpty());
        return namesNobody && !edited.equals(element) ? Optional.empty() : Optional.of(edited);
    }

    private XmlElement identityWithoutWatcher(XmlElement identity, boolean givesMore) {
        XmlElement unnamed =
                edit(identity, "one", one -> watcher.is(reader.identity(one)) ? Optional.empty() : Optional.of(one));
        return edit(
                unnamed,
                "many",
                many -> Optional.of(
                        givesMore && reader.group(many).holds(Condition.Facts.of(watcher, Instant.EPOCH, ""))
                                ? many.add(many.newChild("except").with("id", watcher.uri()))
                                : many));
    }

    /** Spells out whom a rule with no identity condition covers, so that one of them can be taken out. */
    private static XmlElement forEveryIdentity(XmlElement rule) {
        XmlElement everyone = rule.newChild("identity")
                .add(rule.newChild("many"))
                .add(rule.newChild("one").with("id", Requester.ANONYMOUS.uri()));
        if (rule.child(POLICY, "conditions") == null) {
            return rule.withNodes(List.of(rule.newChild("conditions").add(everyone)))
                    .addAll(rule.nodes());
        }
        return edit(rule, "conditions", conditions -> Optional.of(conditions.add(everyone)));
    }

    private static XmlElement fullPresence(XmlElement ruleset) {
        return ruleset.newChild("transformations")
                .add(own("provide-services").add(own("all-services")))
                .add(own("provide-persons").add(own("all-persons")))
                .add(own("provide-devices").add(own("all-devices")))
                .add(own("provide-all-attributes"));
    }

    private static XmlElement own(String name) {
        return XmlElement.of(PRES_RULES, "pr:" + name);
    }

    /** Replaces or removes each child of one name. */
    private static XmlElement edit(XmlElement parent, String name, Function<XmlElement, Optional<XmlElement>> change) {
        List<XmlNode> nodes = new ArrayList<>();
        for (XmlNode node : parent.nodes()) {
            if (node instanceof XmlElement child && child.is(POLICY, name)) {
                change.apply(child).ifPresent(nodes::add);
            } else {
                nodes.add(node);
            }
        }
        return parent.withNodes(nodes);
    }
}
