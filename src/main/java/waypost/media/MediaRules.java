package waypost.media;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import waypost.sip.SipText;

/** A network's media rules, or a subscriber's media rights. {@link #toString} gives text that {@link #parse} reads. */
public final class MediaRules {
    /** Allows everything. */
    public static final MediaRules NONE = new MediaRules(List.of());

    private static final String MEDIA = "(audio|video|text|application|message|image)";
    private static final String CODEC = "[a-z0-9][a-z0-9._+-]*";
    private static final Map<Pattern, Function<Matcher, Rule>> FORMS = forms();

    private final List<Rule> rules;

    private MediaRules(List<Rule> rules) {
        this.rules = rules;
    }

    private static Map<Pattern, Function<Matcher, Rule>> forms() {
        Map<Pattern, Function<Matcher, Rule>> forms = new LinkedHashMap<>();
        forms.put(Pattern.compile("no " + MEDIA), rule -> new Rule.MostStreams(rule.group(1), 0));
        forms.put(
                Pattern.compile("no (" + CODEC + ")"),
                rule -> new Rule.NoCodec(rule.group(1).toUpperCase(Locale.ROOT)));
        forms.put(
                Pattern.compile("at most (\\d+) " + MEDIA + "(?: streams?)?"),
                rule -> new Rule.MostStreams(rule.group(2), Sdp.number(rule.group(1))));
        forms.put(Pattern.compile("at most (\\d+) ?kb/s"), rule -> new Rule.MostBandwidth(Sdp.number(rule.group(1))));
        forms.put(
                Pattern.compile("audio below ([1-9]\\d*) ?kb/s"),
                rule -> new Rule.CodecsBelow(Sdp.number(rule.group(1))));
        forms.put(
                Pattern.compile(MEDIA + " only ([a-z0-9][a-z0-9._+ -]*)"),
                rule -> new Rule.OnlyCodecs(
                        rule.group(1),
                        List.of(rule.group(2).toUpperCase(Locale.ROOT).split(" ", -1))));
        return forms;
    }

    /**
     * Reads rules between commas, semicolons or line breaks, such as {@code no video, at most 1 audio}. Parse once,
     * and keep the result.
     *
     * @throws IllegalArgumentException naming the rule that cannot be read, and the forms there are
     */
    public static MediaRules parse(String text) {
        List<Rule> rules = Arrays.stream(text.split("[,;\n]", -1))
                .filter(item -> !item.isBlank())
                .map(MediaRules::rule)
                .toList();
        return rules.isEmpty() ? NONE : new MediaRules(rules);
    }

    private static Rule rule(String item) {
        String plain = item.strip().replaceAll("\\s+", " ").toLowerCase(Locale.ROOT);
        for (Map.Entry<Pattern, Function<Matcher, Rule>> form : FORMS.entrySet()) {
            Matcher matcher = form.getKey().matcher(plain);
            if (matcher.matches()) {
                return form.getValue().apply(matcher);
            }
        }
        throw new IllegalArgumentException(
                "\"" + SipText.excerpt(item.strip()) + "\" is not a media rule; expected one"
                        + " like: no video, no H261, audio only AMR PCMA, at most 1 audio, audio below 64 kb/s, at most 512 kb/s");
    }

    public boolean isEmpty() {
        return rules.isEmpty();
    }

    List<Rule> rules() {
        return rules;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof MediaRules that && rules.equals(that.rules);
    }

    @Override
    public int hashCode() {
        return rules.hashCode();
    }

    @Override
    public String toString() {
        return rules.stream().map(Rule::toString).collect(Collectors.joining(", "));
    }
}
