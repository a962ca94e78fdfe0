package waypost.admin.console;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import waypost.admin.http.Fields;
import waypost.config.Values;
import waypost.hss.Subscriber;
import waypost.hss.SubscriberDraft;

/** What the form for a subscriber holds, apart from secrets, which are never sent back to the browser. */
record SubscriberForm(
        String privateId,
        String publicIds,
        String barredIds,
        String media,
        String capabilities,
        String optionalCapabilities,
        boolean service,
        String applicationServer) {

    /** A blank form, perhaps for a private or public identity that a failed call named. */
    static SubscriberForm startingWith(String identity) {
        boolean isNumber = identity.startsWith("tel:");
        String privateId = isNumber ? "" : identity.replaceFirst("^sips?:", "");
        return new SubscriberForm(privateId, privateId.equals(identity) ? "" : identity, "", "", "", "", false, "");
    }

    static SubscriberForm of(Subscriber subscriber) {
        return new SubscriberForm(
                subscriber.privateId(),
                String.join("\n", subscriber.publicIds()),
                String.join(" ", subscriber.barredIds()),
                subscriber.media(),
                joined(subscriber.capabilities()),
                joined(subscriber.optionalCapabilities()),
                subscriber.service(),
                Objects.requireNonNullElse(subscriber.applicationServer(), ""));
    }

    static SubscriberForm of(String privateId, Fields form) {
        return new SubscriberForm(
                privateId,
                form.text("publicIds"),
                form.text("barredIds"),
                form.text("media"),
                form.text("capabilities"),
                form.text("optionalCapabilities"),
                form.flag("service"),
                form.text("applicationServer"));
    }

    /** With no public identity given, the subscriber gets the one that its private identity spells. */
    static SubscriberDraft draft(String privateId, Fields form, @Nullable String ifc) {
        List<String> publicIds = form.text("publicIds")
                .lines()
                .map(String::strip)
                .filter(line -> !line.isEmpty())
                .toList();
        boolean removesKeys = form.flag("removeKeys");
        return new SubscriberDraft(
                publicIds.isEmpty() ? List.of("sip:" + privateId) : publicIds,
                words(form.text("barredIds")),
                secret(form.verbatim("password"), form.flag("removePassword")),
                secret(form.text("k"), removesKeys),
                secret(form.text("opc"), false),
                secret(form.text("op"), false),
                secret(form.text("amf"), false),
                form.text("sqn").isEmpty() ? null : form.parsed("sqn", SubscriberForm::sequenceNumber),
                ifc,
                form.text("media"),
                form.parsed("capabilities", SubscriberForm::numbers),
                form.parsed("optionalCapabilities", SubscriberForm::numbers),
                null,
                form.flag("service") ? Boolean.TRUE : null,
                form.text("applicationServer").isEmpty() ? null : form.text("applicationServer"));
    }

    /** Reads whole numbers with spaces or commas between them. */
    static List<Integer> numbers(String text) {
        return words(text).stream()
                .map(word -> Values.number(word, 0, Integer.MAX_VALUE))
                .toList();
    }

    static String joined(List<Integer> numbers) {
        return numbers.stream().map(String::valueOf).collect(Collectors.joining(" "));
    }

    static List<String> words(String text) {
        return Arrays.stream(text.split("[\\s,]+"))
                .filter(word -> !word.isEmpty())
                .toList();
    }

    private static @Nullable String secret(String typed, boolean remove) {
        return typed.isEmpty() && !remove ? null : typed;
    }

    private static long sequenceNumber(String text) {
        if (!text.matches("\\d{1,15}")) {
            throw new IllegalArgumentException("expected a whole number in decimal");
        }
        return Long.parseLong(text);
    }
}
