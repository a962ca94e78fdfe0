package waypost.mmtel;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import waypost.config.Values;
import waypost.events.Futures;
import waypost.identity.PublicId;
import waypost.mmtel.simservs.ForwardTo;
import waypost.mmtel.simservs.Rule;
import waypost.mmtel.simservs.Service;
import waypost.mmtel.simservs.Simservs;
import waypost.mmtel.simservs.SimservsEditor;
import waypost.mmtel.simservs.SimservsStore;
import waypost.mmtel.simservs.StandardRule;
import waypost.mmtel.users.Users;
import waypost.net.Refusal;
import waypost.sip.SipText;

/**
 * Call services as the console and the API see them. Call it on any thread but the SIP thread. A bad value is an {@link
 * IllegalArgumentException} that names it, and an unknown user a {@link Refusal} with 404.
 */
public record CallServices(Users users, SimservsStore store) {
    /** What is in force on this node. */
    public CallSettings of(String publicId) {
        return describe(store.of(ownerOf(publicId)));
    }

    public Optional<CallSettings> find(PublicId id) {
        return Futures.join(users.ownerOf(id)).map(store::of).map(CallServices::describe);
    }

    /** Makes all of a change or none of it. Values that are so already are not written. */
    public CallSettings change(String publicId, CallSettings wanted) {
        return describe(store.edit(ownerOf(publicId), (editor, before) -> {
            Objects.requireNonNullElse(wanted.forward(), Map.<String, String>of())
                    .forEach((name, target) -> forward(editor, before, named(name, true), target.strip()));
            Objects.requireNonNullElse(wanted.bar(), Map.<String, Boolean>of())
                    .forEach((name, on) -> bar(editor, before, named(name, false), on));
            CallSettings now = describe(before);
            ifChanged(
                    now.noAnswerSeconds(),
                    wanted.noAnswerSeconds(),
                    seconds -> editor.setNoReplyTimer(seconds.toString()));
            ifChanged(now.withholdNumber(), wanted.withholdNumber(), editor::restrictIdentity);
            ifChanged(
                    now.showCallers(), wanted.showCallers(), on -> editor.setActive(Service.IDENTITY_PRESENTATION, on));
            ifChanged(now.callWaiting(), wanted.callWaiting(), on -> editor.setActive(Service.WAITING, on));
        }));
    }

    /** Drops the user's document, with any rules of their own making, and says whether they had one. */
    public boolean reset(String publicId) {
        return store.remove(ownerOf(publicId));
    }

    private void forward(SimservsEditor editor, Simservs before, StandardRule rule, String typed) {
        if (typed.equals(targetOf(before, rule))) {
            return;
        }
        if (typed.isEmpty()) {
            editor.deactivate(rule);
            return;
        }
        try {
            editor.activate(rule, ForwardTo.target(typed, users.identities()));
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(rule.title() + ": " + e.getMessage(), e);
        }
    }

    private static void bar(SimservsEditor editor, Simservs before, StandardRule rule, boolean on) {
        if (on && before.find(rule).isEmpty()) {
            editor.activate(rule, null);
        } else if (!on && before.find(rule).isPresent()) {
            editor.deactivate(rule);
        }
    }

    private static <T> void ifChanged(@Nullable T now, @Nullable T wanted, Consumer<T> change) {
        if (wanted != null && !wanted.equals(now)) {
            change.accept(wanted);
        }
    }

    private static StandardRule named(String name, boolean forwards) {
        List<StandardRule> kinds = Stream.of(StandardRule.values())
                .filter(rule -> rule.forwards() == forwards)
                .toList();
        return kinds.stream()
                .filter(rule -> Values.spelling(rule).equals(name))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        (forwards ? "forward" : "bar") + " has no \"" + SipText.excerpt(name) + "\"; it has "
                                + kinds.stream().map(Values::spelling).collect(Collectors.joining(", "))));
    }

    private static CallSettings describe(Simservs services) {
        Map<String, String> forward = new LinkedHashMap<>();
        Map<String, Boolean> bar = new LinkedHashMap<>();
        for (StandardRule rule : StandardRule.values()) {
            if (rule.forwards()) {
                forward.put(Values.spelling(rule), targetOf(services, rule));
            } else {
                bar.put(Values.spelling(rule), services.find(rule).isPresent());
            }
        }
        return new CallSettings(
                forward,
                (int) services.noReplyTimer().toSeconds(),
                bar,
                services.restrictsIdentity(),
                services.presentsCallers(),
                services.waiting() != Simservs.Waiting.OFF,
                services.otherRules());
    }

    private static String targetOf(Simservs services, StandardRule rule) {
        return services.find(rule)
                .map(Rule::forwardTo)
                .map(to -> to.target().toString())
                .orElse("");
    }

    private String ownerOf(String publicId) {
        PublicId id = users.identities().parse(publicId);
        return Futures.join(users.ownerOf(id))
                .orElseThrow(() -> new Refusal(
                        404, "unknown-user", SipText.excerpt(id.text()) + " is not a subscriber's identity."));
    }
}
