package waypost.provisioning;

import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import waypost.hss.InvalidSubscriberException;
import waypost.hss.Subscribers;
import waypost.identity.Identities;
import waypost.identity.PublicId;

/** Keeps secrets out of reports. Where columns have shifted, any cell may hold a password or a key. */
final class Redaction {
    /** Longer than an IMSI or a telephone number. */
    private static final Pattern KEY = Pattern.compile("\\p{XDigit}{16,}");

    private static final Pattern QUOTED = Pattern.compile("(?s)\"(.*)\"");

    /** Written as an address, and so no password that has slipped. */
    private static final Pattern ADDRESS = Pattern.compile("(?i)<.+>|(sips?|tel):.+");

    private Redaction() {}

    static String withoutKeys(String sentence) {
        return KEY.matcher(sentence).replaceAll("(hidden)");
    }

    /** What the HSS said of an entry, without the cell that it quotes, or an identity that it made of a bare word. */
    static String of(InvalidSubscriberException fault, Subscribers.Entry entry, Identities identities) {
        String sentence = String.valueOf(fault.getMessage());
        if ("ifc".equals(fault.field()) || quotesAnAddress(sentence, entry)) {
            return sentence;
        }
        sentence = QUOTED.matcher(sentence).replaceFirst(sentence.startsWith("\"") ? "This" : "this");
        String subject = sentence.split(" ", 2)[0];
        boolean isOfBareWord = "privateId".equals(fault.field())
                ? fault.isConflict()
                : identitiesOf(entry).anyMatch(id -> !id.contains(":") && identities.names(id, new PublicId(subject)));
        return isOfBareWord ? "This identity" + sentence.substring(subject.length()) : sentence;
    }

    private static boolean quotesAnAddress(String sentence, Subscribers.Entry entry) {
        Matcher quoted = QUOTED.matcher(sentence);
        return quoted.find()
                && identitiesOf(entry)
                        .anyMatch(id -> ADDRESS.matcher(id).matches()
                                && (id.equals(quoted.group(1)) || id.equals('<' + quoted.group(1) + '>')));
    }

    private static Stream<String> identitiesOf(Subscribers.Entry entry) {
        return Stream.of(entry.draft().publicIds(), entry.draft().barredIds())
                .filter(Objects::nonNull)
                .flatMap(List::stream);
    }
}
