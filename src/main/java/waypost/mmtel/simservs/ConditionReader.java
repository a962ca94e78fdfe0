package waypost.mmtel.simservs;

import static waypost.mmtel.simservs.Namespaces.OMA_POLICY;
import static waypost.mmtel.simservs.Namespaces.POLICY;

import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import waypost.identity.Identities;
import waypost.identity.PublicId;
import waypost.xcap.Schema;
import waypost.xml.XmlElement;
import waypost.xml.XmlException;

/** Reads the conditions of one rule set that are about identity and time (RFC 4745 7). */
final class ConditionReader {
    private final Identities identities;
    private final List<Predicate<Circumstances>> identityConditions = new ArrayList<>();

    ConditionReader(Identities identities) {
        this.identities = identities;
    }

    /** A condition that is not understood never holds (RFC 4745 10.1). */
    Predicate<Circumstances> read(XmlElement condition) {
        if (condition.is(POLICY, "identity")) {
            Predicate<Circumstances> identity = identity(condition);
            identityConditions.add(identity);
            return identity;
        }
        if (condition.is(OMA_POLICY, "other-identity")) {
            return call -> identityConditions.stream().noneMatch(identity -> identity.test(call));
        }
        return condition.is(POLICY, "validity") ? validity(condition) : call -> false;
    }

    private Predicate<Circumstances> identity(XmlElement identity) {
        Schema.ownChildren(identity, "one", "many");
        Set<PublicId> people = idsOf(identity.children(POLICY, "one"));
        List<Predicate<List<PublicId>>> groups =
                identity.children(POLICY, "many").stream().map(this::group).toList();
        return call -> call.otherParty().stream().anyMatch(people::contains)
                || groups.stream().anyMatch(group -> group.test(call.otherParty()));
    }

    private Predicate<List<PublicId>> group(XmlElement many) {
        List<XmlElement> exceptions = Schema.ownChildren(many, "except");
        Set<PublicId> people =
                idsOf(exceptions.stream().filter(each -> domain(each).isEmpty()).toList());
        Set<String> domains = exceptions.stream()
                .map(ConditionReader::domain)
                .filter(domain -> !domain.isEmpty())
                .collect(Collectors.toSet());
        String domain = domain(many);
        return party -> party.stream().anyMatch(id -> domain.isEmpty() || domain.equals(id.domain()))
                && party.stream().noneMatch(id -> people.contains(id) || domains.contains(id.domain()));
    }

    private Set<PublicId> idsOf(List<XmlElement> elements) {
        return elements.stream()
                .map(each -> SimservsReader.parsed(each, Schema.required(each, "id"), identities::parse))
                .flatMap(id -> Spellings.of(id, identities).stream())
                .collect(Collectors.toSet());
    }

    private static String domain(XmlElement element) {
        return Objects.requireNonNullElse(element.attribute("domain"), "")
                .trim()
                .toLowerCase(Locale.ROOT);
    }

    private static Predicate<Circumstances> validity(XmlElement validity) {
        List<Instant> from = instants(validity, "from");
        List<Instant> until = instants(validity, "until");
        if (from.isEmpty() || from.size() != until.size()) {
            throw new XmlException(validity, "<validity> needs pairs of <from> and <until>");
        }
        return call -> IntStream.range(0, from.size())
                .anyMatch(i -> !call.now().isBefore(from.get(i)) && call.now().isBefore(until.get(i)));
    }

    private static List<Instant> instants(XmlElement validity, String name) {
        return validity.children(POLICY, name).stream()
                .map(ConditionReader::instant)
                .toList();
    }

    private static Instant instant(XmlElement time) {
        try {
            return OffsetDateTime.parse(time.text()).toInstant();
        } catch (DateTimeParseException e) {
            throw new XmlException(time, "expected a time with its zone, such as 2030-01-31T09:00:00Z");
        }
    }
}
