package waypost.ifc;

import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import waypost.sip.Header;
import waypost.sip.HeaderNames;
import waypost.sip.SipText;
import waypost.sip.Uri;

/** What one service point trigger tests (TS 29.228 B.2.3). */
public sealed interface Condition {
    boolean holds(Situation situation);

    /** The test in words, such as "the method is INVITE". */
    String words();

    /** A method. Any {@code registrations} narrow a REGISTER to those types. */
    record Method(String name, List<RegistrationType> registrations) implements Condition {
        public Method {
            if (!SipText.isToken(name)) {
                throw new IllegalArgumentException("\"" + SipText.excerpt(name) + "\" is not a method name");
            }
            registrations = List.copyOf(registrations);
        }

        @Override
        public boolean holds(Situation situation) {
            RegistrationType type = situation.registration();
            return ("*".equals(name) || situation.request().method().equalsIgnoreCase(name))
                    && (type == null || registrations.isEmpty() || registrations.contains(type));
        }

        @Override
        public String words() {
            return "the method is " + name
                    + (registrations.isEmpty()
                            ? ""
                            : registrations.stream()
                                    .map(RegistrationType::words)
                                    .collect(Collectors.joining(" or ", " for ", "")));
        }
    }

    /** Tried on the whole URI, and on the part that TS 29.228 F names: a SIP URI's host and port, a tel URI's number. */
    record RequestUri(Expression pattern) implements Condition {
        @Override
        public boolean holds(Situation situation) {
            Uri uri = situation.request().uri();
            Evaluation evaluation = situation.evaluation();
            return evaluation.finds(pattern, uri.toString())
                    || evaluation.finds(pattern, uri.isSip() ? uri.hostPort().toString() : uri.user())
                    || situation.uriAliases().get().stream().anyMatch(alias -> evaluation.finds(pattern, alias));
        }

        @Override
        public String words() {
            return "the Request-URI matches " + pattern;
        }
    }

    /** A header, which need only be there if {@code content} is null. */
    record SipHeader(Expression name, @Nullable Expression content) implements Condition {
        public static SipHeader of(String name, @Nullable String content) {
            return new SipHeader(
                    Expression.ignoringCase(HeaderNames.expand(name)), content == null ? null : Expression.of(content));
        }

        @Override
        public boolean holds(Situation situation) {
            boolean isPlainName = name.text().chars().allMatch(c -> c == '-' || Character.isLetterOrDigit(c));
            for (Header line : situation.request().headers()) {
                if ((isPlainName ? line.is(name.text()) : situation.evaluation().matchesWhole(name, line.name()))
                        && (content == null || situation.evaluation().finds(content, line.value()))) {
                    return true;
                }
            }
            return false;
        }

        @Override
        public String words() {
            return "the header " + name + (content == null ? " is present" : " matches " + content);
        }
    }

    /** The side that the request is served on. */
    record Case(SessionCase sessionCase) implements Condition {
        @Override
        public boolean holds(Situation situation) {
            return situation.sessionCase() == sessionCase;
        }

        @Override
        public String words() {
            return "the case is " + sessionCase.words();
        }
    }

    /**
     * A line of SDP, alone in the body or a part of it.
     *
     * @param line the line's type, such as {@code m}
     */
    record SdpLine(Expression line, @Nullable Expression content) implements Condition {
        @Override
        public boolean holds(Situation situation) {
            String type = situation.request().mediaType();
            if (!"application/sdp".equals(type) && !type.startsWith("multipart/")) {
                return false;
            }
            return situation.evaluation().sdpLines(situation.request()).stream()
                    .anyMatch(text -> fits(text, situation.evaluation()));
        }

        private boolean fits(String text, Evaluation evaluation) {
            return evaluation.matchesWhole(line, text.substring(0, 1))
                    && (content == null || evaluation.finds(content, text.substring(2)));
        }

        @Override
        public String words() {
            return "the SDP has a line " + line + "=" + (content == null ? "" : " that matches " + content);
        }
    }
}
