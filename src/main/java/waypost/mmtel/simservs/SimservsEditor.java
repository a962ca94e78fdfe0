package waypost.mmtel.simservs;

import static waypost.mmtel.simservs.Namespaces.POLICY;
import static waypost.mmtel.simservs.Namespaces.SIMSERVS;
import static waypost.mmtel.simservs.SimservsReader.DEACTIVATED;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import waypost.sip.Uri;
import waypost.xml.XmlElement;
import waypost.xml.XmlNode;

/**
 * Switches services in a user's own document, where their handset sees the change, and leaves the rest as it is. A change
 * that cannot be made is an {@link IllegalArgumentException} that says why.
 */
public final class SimservsEditor {
    private XmlElement root;

    public SimservsEditor(XmlElement root) {
        this.root = root;
    }

    /** Every standard rule is there and off, because handsets edit rules but seldom create them. */
    public static XmlElement initialDocument() {
        SimservsEditor editor =
                new SimservsEditor(XmlElement.of(SIMSERVS, "simservs").declare("cp", POLICY));
        editor.setActive(Service.IDENTITY_PRESENTATION, true);
        editor.restrictIdentity(false);
        editor.setActive(Service.WAITING, true);
        editor.setNoReplyTimer(Long.toString(Simservs.DEFAULT_NO_REPLY_TIMER.toSeconds()));
        for (StandardRule standard : StandardRule.values()) {
            editor.editRules(standard.service(), rules -> rules.add(deactivated(newRule(standard, standard.id()))));
        }
        return editor.root;
    }

    public XmlElement document() {
        return root;
    }

    public void setActive(Service service, boolean active) {
        editService(service, element -> element.with("active", Boolean.toString(active)));
    }

    /** The service stays active, as handsets expect of temporary mode (TS 24.607 4.10.1). */
    public void restrictIdentity(boolean restricted) {
        String behaviour = restricted ? SimservsReader.RESTRICTED : SimservsReader.NOT_RESTRICTED;
        editService(
                Service.IDENTITY_RESTRICTION,
                service -> first(
                        service.with("active", "true"), own(SimservsReader.BEHAVIOUR), old -> old.withText(behaviour)));
    }

    public void setNoReplyTimer(String seconds) {
        String checked = Long.toString(SimservsReader.timer(seconds).toSeconds());
        editService(
                Service.DIVERSION, service -> first(service, own(SimservsReader.TIMER), old -> old.withText(checked)));
    }

    /** Switches a rule on. A forwarding rule with a null target keeps the one that it had. */
    public void activate(StandardRule standard, @Nullable Uri target) {
        wake(standard.service());
        editRules(standard.service(), rules -> {
            int place = IntStream.range(0, rules.size())
                    .filter(i -> standsFor(rules.get(i), standard) && isForVoice(rules.get(i)))
                    .findFirst()
                    .orElse(-1);
            XmlElement rule = place < 0 ? newRule(standard, freeId(standard, rules)) : rules.remove(place);
            XmlElement active = first(rule, policy("conditions"), conditions -> without(conditions, DEACTIVATED));
            // The first rule that applies decides, so forwarding of all calls goes before the other kinds.
            rules.add(
                    place >= 0 ? place : standard == StandardRule.ALWAYS ? 0 : rules.size(),
                    standard.forwards() ? forwarding(active, standard, target) : active);
        });
    }

    /** Switches a rule off for every kind of media. It keeps its target. */
    public void deactivate(StandardRule standard) {
        editRules(
                standard.service(),
                rules -> rules.replaceAll(rule -> standsFor(rule, standard) ? deactivated(rule) : rule));
    }

    /** Switches a forwarding rule off, and forgets its target. */
    public void erase(StandardRule standard) {
        editRules(
                standard.service(),
                rules ->
                        rules.replaceAll(rule -> standsFor(rule, standard) ? withTarget(deactivated(rule), "") : rule));
    }

    /** Activates a service without bringing back the rules that went off with it. */
    private void wake(Service service) {
        XmlElement element = root.child(SIMSERVS, service.element());
        if (element != null && !SimservsReader.isActive(element)) {
            editRules(service, rules -> rules.replaceAll(SimservsEditor::deactivated));
            setActive(service, true);
        }
    }

    private static XmlElement forwarding(XmlElement rule, StandardRule standard, @Nullable Uri target) {
        if (target != null) {
            return withTarget(rule, target.toString());
        }
        if (SimservsReader.parts(rule, "actions", "forward-to").stream()
                .flatMap(action -> action.children(SIMSERVS, "target").stream())
                .allMatch(stored -> stored.text().isEmpty())) {
            throw new IllegalArgumentException(standard.title().toLowerCase(Locale.ROOT) + " has no number yet");
        }
        return rule;
    }

    private static boolean standsFor(XmlElement rule, StandardRule standard) {
        Set<String> conditions = SimservsReader.conditionsOf(rule).stream()
                .map(XmlElement::localName)
                .filter(name -> !DEACTIVATED.equals(name) && !"media".equals(name))
                .collect(Collectors.toSet());
        return conditions.equals(standard.facts().stream().map(Fact::element).collect(Collectors.toSet()))
                && (standard.forwards()
                        || SimservsReader.parts(rule, "actions", "allow").stream()
                                .anyMatch(allow -> List.of("false", "0").contains(allow.text())));
    }

    private static boolean isForVoice(XmlElement rule) {
        return SimservsReader.parts(rule, "conditions", "media").stream()
                .allMatch(media -> "audio".equals(media.text()));
    }

    private static String freeId(StandardRule standard, List<XmlElement> rules) {
        Set<String> taken = rules.stream().map(rule -> rule.attribute("id")).collect(Collectors.toSet());
        String id = standard.id();
        for (int count = 2; taken.contains(id); count++) {
            id = standard.id() + "-" + count;
        }
        return id;
    }

    private static XmlElement newRule(StandardRule standard, String id) {
        XmlElement action = standard.forwards()
                ? own("forward-to").add(own("target"))
                : own("allow").withText("false");
        return policy("rule")
                .with("id", id)
                .add(policy("conditions")
                        .addAll(standard.facts().stream()
                                .map(fact -> own(fact.element()))
                                .toList()))
                .add(policy("actions").add(action));
    }

    private static XmlElement deactivated(XmlElement rule) {
        return first(
                rule,
                policy("conditions"),
                conditions -> first(conditions, own(DEACTIVATED), UnaryOperator.identity()));
    }

    private static XmlElement withTarget(XmlElement rule, String target) {
        return last(
                rule,
                policy("actions"),
                actions -> first(
                        actions,
                        own("forward-to"),
                        action -> first(action, own("target"), old -> old.withText(target))));
    }

    private void editRules(Service service, Consumer<List<XmlElement>> edit) {
        editService(
                service,
                element -> last(element, policy("ruleset"), ruleset -> {
                    List<XmlElement> rules = new ArrayList<>(ruleset.children());
                    edit.accept(rules);
                    return ruleset.withNodes(rules);
                }));
    }

    private void editService(Service service, UnaryOperator<XmlElement> edit) {
        root = last(root, own(service.element()).with("active", "true"), edit);
    }

    /** Edits the child that is named like {@code blank}, which is put first if there is none. */
    private static XmlElement first(XmlElement parent, XmlElement blank, UnaryOperator<XmlElement> edit) {
        return edited(parent, blank, 0, edit);
    }

    private static XmlElement last(XmlElement parent, XmlElement blank, UnaryOperator<XmlElement> edit) {
        return edited(parent, blank, parent.nodes().size(), edit);
    }

    private static XmlElement edited(
            XmlElement parent, XmlElement blank, int placeIfNew, UnaryOperator<XmlElement> edit) {
        List<XmlNode> nodes = new ArrayList<>(parent.nodes());
        XmlElement old = parent.child(blank.namespace(), blank.localName());
        if (old == null) {
            nodes.add(placeIfNew, edit.apply(blank));
        } else {
            nodes.set(nodes.indexOf(old), edit.apply(old));
        }
        return parent.withNodes(nodes);
    }

    private static XmlElement without(XmlElement parent, String name) {
        return parent.withNodes(parent.children().stream()
                .filter(child -> !child.is(SIMSERVS, name))
                .toList());
    }

    private static XmlElement own(String name) {
        return XmlElement.of(SIMSERVS, name);
    }

    private static XmlElement policy(String name) {
        return XmlElement.of(POLICY, "cp:" + name);
    }
}
