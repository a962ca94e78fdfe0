package waypost.admin.console;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import waypost.admin.http.Fields;
import waypost.config.Values;
import waypost.mmtel.CallSettings;
import waypost.mmtel.simservs.StandardRule;

/** The call services on a subscriber's page, as stored or as typed. */
record CallServicesForm(
        List<Target> targets,
        String noAnswerSeconds,
        List<Bar> bars,
        boolean withholdNumber,
        boolean showCallers,
        boolean callWaiting,
        String otherRules) {

    record Target(String name, String label, String value) {}

    record Bar(String name, String label, boolean on) {}

    static CallServicesForm of(CallSettings settings) {
        List<Target> targets = new ArrayList<>();
        List<Bar> bars = new ArrayList<>();
        for (StandardRule rule : StandardRule.values()) {
            String name = Values.spelling(rule);
            if (rule.forwards()) {
                targets.add(new Target(
                        name,
                        label(rule),
                        Objects.requireNonNull(settings.forward()).getOrDefault(name, "")));
            } else {
                bars.add(new Bar(
                        name,
                        label(rule),
                        Objects.requireNonNull(settings.bar()).getOrDefault(name, false)));
            }
        }
        return new CallServicesForm(
                targets,
                Objects.toString(settings.noAnswerSeconds(), ""),
                bars,
                Objects.equals(settings.withholdNumber(), true),
                Objects.equals(settings.showCallers(), true),
                Objects.equals(settings.callWaiting(), true),
                String.join(", ", Objects.requireNonNullElse(settings.otherRules(), List.of())));
    }

    static CallSettings settingsIn(Fields form) {
        Map<String, String> forward = new LinkedHashMap<>();
        Map<String, Boolean> bar = new LinkedHashMap<>();
        for (StandardRule rule : StandardRule.values()) {
            String name = Values.spelling(rule);
            if (rule.forwards()) {
                forward.put(name, form.text("forward-" + name));
            } else {
                bar.put(name, form.flag("bar-" + name));
            }
        }
        Integer seconds =
                form.text("noAnswerSeconds").isEmpty() ? null : form.number("noAnswerSeconds", 0, 0, Integer.MAX_VALUE);
        return new CallSettings(
                forward,
                seconds,
                bar,
                form.flag("withholdNumber"),
                form.flag("showCallers"),
                form.flag("callWaiting"),
                null);
    }

    /** The title without the words that its heading has. */
    private static String label(StandardRule rule) {
        String rest = rule.title().replaceFirst("^(Forwarding|Barring)( of)? ", "");
        return Character.toUpperCase(rest.charAt(0)) + rest.substring(1);
    }
}
