package waypost.ifc;

import static waypost.ifc.CxElements.allowOnly;
import static waypost.ifc.CxElements.extensions;
import static waypost.ifc.CxElements.flag;
import static waypost.ifc.CxElements.number;
import static waypost.ifc.CxElements.optional;
import static waypost.ifc.CxElements.read;
import static waypost.ifc.CxElements.required;
import static waypost.ifc.CxElements.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import waypost.config.Values;
import waypost.sip.HeaderNames;
import waypost.sip.SipText;
import waypost.xml.XmlElement;
import waypost.xml.XmlException;

/** Reads InitialFilterCriteria elements. */
final class CriterionReader {
    private static final int MOST_TRIGGERS = 100;
    private static final List<String> CONDITIONS =
            List.of("RequestURI", "Method", "SIPHeader", "SessionCase", "SessionDescription");

    private CriterionReader() {}

    /** One without a Priority keeps its place: after the one above it, and not after the next that has one. */
    static List<Criterion> criteria(List<XmlElement> elements) {
        List<Criterion> criteria = new ArrayList<>();
        int last = -1;
        for (int i = 0; i < elements.size(); i++) {
            int above = last;
            int below = elements.stream()
                    .skip(i)
                    .flatMap(element -> priority(element).stream())
                    .findFirst()
                    .filter(next -> next >= above)
                    .orElse(Integer.MAX_VALUE);
            last = priority(elements.get(i)).orElse((int) Math.min(above + 1L, below));
            criteria.add(criterion(elements.get(i), last));
        }
        return criteria;
    }

    private static Optional<Integer> priority(XmlElement criterion) {
        return Optional.ofNullable(optional(criterion, "Priority")).map(given -> number(given, Integer.MAX_VALUE));
    }

    private static Criterion criterion(XmlElement element, int priority) {
        allowOnly(element, "Priority", "TriggerPoint", "ApplicationServer", "ProfilePartIndicator");
        XmlElement point = optional(element, "TriggerPoint");
        return new Criterion(
                priority,
                point == null ? TriggerPoint.ALWAYS : triggerPoint(point),
                server(required(element, "ApplicationServer")),
                part(element));
    }

    private static Criterion.Part part(XmlElement criterion) {
        if (text(criterion, "ProfilePartIndicator").isEmpty()) {
            return Criterion.Part.COMMON;
        }
        return flag(criterion, "ProfilePartIndicator") ? Criterion.Part.UNREGISTERED : Criterion.Part.REGISTERED;
    }

    private static ApplicationServer server(XmlElement element) {
        allowOnly(
                element,
                "ServerName",
                "DefaultHandling",
                "ServiceInfo",
                "IncludeRegisterRequest",
                "IncludeRegisterResponse");
        return read(
                required(element, "ServerName"),
                name -> new ApplicationServer(
                        Values.sipUri(name),
                        flag(element, "DefaultHandling"),
                        text(element, "ServiceInfo"),
                        !extensions(element, "IncludeRegisterRequest").isEmpty(),
                        !extensions(element, "IncludeRegisterResponse").isEmpty()));
    }

    private static TriggerPoint triggerPoint(XmlElement element) {
        allowOnly(element, "ConditionTypeCNF", "SPT");
        List<XmlElement> triggers = element.children("SPT");
        if (triggers.isEmpty()) {
            return TriggerPoint.ALWAYS;
        }
        if (triggers.size() > MOST_TRIGGERS) {
            throw new XmlException(element, "a criterion may have " + MOST_TRIGGERS + " triggers at most");
        }
        required(element, "ConditionTypeCNF");
        return new TriggerPoint(
                flag(element, "ConditionTypeCNF"),
                triggers.stream().map(CriterionReader::trigger).toList());
    }

    private static Trigger trigger(XmlElement element) {
        allowOnly(
                element,
                Stream.concat(Stream.of("ConditionNegated", "Group"), CONDITIONS.stream())
                        .toArray(String[]::new));
        List<XmlElement> conditions = element.children().stream()
                .filter(child -> CONDITIONS.contains(child.localName()))
                .toList();
        if (conditions.size() != 1) {
            throw new XmlException(element, "<SPT> needs exactly one of " + String.join(", ", CONDITIONS));
        }
        List<Integer> groups = element.children("Group").stream()
                .map(group -> number(group, Integer.MAX_VALUE))
                .distinct()
                .toList();
        if (groups.isEmpty() || groups.size() > MOST_TRIGGERS) {
            throw new XmlException(element, "<SPT> needs from 1 to " + MOST_TRIGGERS + " <Group> elements");
        }
        return new Trigger(condition(conditions.get(0), element), flag(element, "ConditionNegated"), groups);
    }

    private static Condition condition(XmlElement element, XmlElement trigger) {
        return switch (element.localName()) {
            case "RequestURI" -> new Condition.RequestUri(read(element, Expression::of));
            case "Method" -> read(element, name -> new Condition.Method(SipText.unquote(name), registrations(trigger)));
            case "SessionCase" -> new Condition.Case(coded(element, SessionCase.values(), SessionCase::code));
            case "SIPHeader" ->
                new Condition.SipHeader(
                        read(subject(element, "Header"), name -> Expression.ignoringCase(HeaderNames.expand(name))),
                        content(element));
            default -> new Condition.SdpLine(read(subject(element, "Line"), Expression::of), content(element));
        };
    }

    private static XmlElement subject(XmlElement condition, String name) {
        allowOnly(condition, name, "Content");
        XmlElement subject = required(condition, name);
        if (subject.text().isEmpty()) {
            throw new XmlException(subject, "<" + name + "> is empty");
        }
        return subject;
    }

    private static @Nullable Expression content(XmlElement condition) {
        return text(condition, "Content").isEmpty() ? null : read(required(condition, "Content"), Expression::of);
    }

    private static List<RegistrationType> registrations(XmlElement trigger) {
        return extensions(trigger, "RegistrationType").stream()
                .map(type -> coded(type, RegistrationType.values(), RegistrationType::code))
                .distinct()
                .toList();
    }

    private static <T> T coded(XmlElement element, T[] choices, Function<T, Integer> code) {
        int wanted = number(element, choices.length - 1);
        return Arrays.stream(choices)
                .filter(choice -> code.apply(choice) == wanted)
                .findFirst()
                .orElseThrow();
    }
}
