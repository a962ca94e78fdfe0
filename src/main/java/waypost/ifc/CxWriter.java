package waypost.ifc;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import waypost.xml.XmlElement;
import waypost.xml.XmlWriter;

/** Writes Cx XML that {@link CxReader} reads back to the same value. */
public final class CxWriter {
    private CxWriter() {}

    /** An IMSSubscription. */
    public static String write(UserData data) {
        return XmlWriter.indented(subscription(data));
    }

    /** An IMSSubscription that may yet be added to. */
    public static XmlElement subscription(UserData data) {
        return element("IMSSubscription")
                .add("PrivateID", data.privateId())
                .addAll(data.profiles().stream().map(CxWriter::profile).toList());
    }

    /** A ServiceProfile with no identities. */
    public static String write(FilterCriteria criteria) {
        return XmlWriter.indented(profile(new ServiceProfile(List.of(), criteria)));
    }

    private static XmlElement profile(ServiceProfile profile) {
        return extended(
                element("ServiceProfile")
                        .addAll(profile.identities().stream()
                                .map(CxWriter::identity)
                                .toList())
                        .addAll(profile.criteria().criteria().stream()
                                .map(CxWriter::criterion)
                                .toList()),
                each("SharedIFCSetID", profile.criteria().sharedSets()));
    }

    private static XmlElement identity(ServiceProfile.Identity identity) {
        String wildcard = identity.wildcard();
        int plainType = identity.isService() ? 1 : 0;
        int wildType = identity.isService() ? 2 : 3;
        XmlElement inner = extended(
                element("Extension").addAll(unlessEmpty("DisplayName", identity.displayName())),
                unlessEmpty("WildcardedIMPU", identity.isService() ? "" : wildcard));
        XmlElement extension = element("Extension")
                .add("IdentityType", String.valueOf(wildcard.isEmpty() ? plainType : wildType))
                .addAll(unlessEmpty("WildcardedPSI", identity.isService() ? wildcard : ""));
        return element("PublicIdentity")
                .add("BarringIndication", bit(identity.barred()))
                .add("Identity", identity.uri())
                .add(extended(extension, inner.children()));
    }

    private static XmlElement criterion(Criterion criterion) {
        XmlElement element = element("InitialFilterCriteria").add("Priority", String.valueOf(criterion.priority()));
        TriggerPoint point = criterion.triggerPoint();
        if (!point.triggers().isEmpty()) {
            element = element.add(element("TriggerPoint")
                    .add("ConditionTypeCNF", bit(point.conjunctive()))
                    .addAll(point.triggers().stream().map(CxWriter::trigger).toList()));
        }
        element = element.add(server(criterion.server()));
        return criterion.part() == Criterion.Part.COMMON
                ? element
                : element.add("ProfilePartIndicator", bit(criterion.part() == Criterion.Part.UNREGISTERED));
    }

    private static XmlElement server(ApplicationServer server) {
        List<XmlElement> includes = new ArrayList<>();
        if (server.includesRequest()) {
            includes.add(element("IncludeRegisterRequest"));
        }
        if (server.includesResponse()) {
            includes.add(element("IncludeRegisterResponse"));
        }
        return extended(
                element("ApplicationServer")
                        .add("ServerName", server.uri().toString())
                        .add("DefaultHandling", bit(server.required()))
                        .addAll(unlessEmpty("ServiceInfo", server.serviceInfo())),
                includes);
    }

    private static XmlElement trigger(Trigger trigger) {
        XmlElement head =
                element("SPT").add("ConditionNegated", bit(trigger.negated())).addAll(each("Group", trigger.groups()));
        Condition condition = trigger.condition();
        if (condition instanceof Condition.Method method) {
            List<Integer> types =
                    method.registrations().stream().map(RegistrationType::code).toList();
            return extended(head.add("Method", method.name()), each("RegistrationType", types));
        }
        if (condition instanceof Condition.RequestUri uri) {
            return head.add("RequestURI", uri.pattern().text());
        }
        if (condition instanceof Condition.SipHeader header) {
            return head.add(
                    withContent(element("SIPHeader").add("Header", header.name().text()), header.content()));
        }
        if (condition instanceof Condition.SdpLine sdp) {
            return head.add(withContent(
                    element("SessionDescription").add("Line", sdp.line().text()), sdp.content()));
        }
        return head.add(
                "SessionCase",
                String.valueOf(((Condition.Case) condition).sessionCase().code()));
    }

    private static XmlElement withContent(XmlElement condition, @Nullable Expression content) {
        return content == null ? condition : condition.add("Content", content.text());
    }

    private static XmlElement extended(XmlElement parent, List<XmlElement> extensions) {
        return extensions.isEmpty() ? parent : parent.add(element("Extension").addAll(extensions));
    }

    private static List<XmlElement> each(String name, List<Integer> values) {
        return values.stream()
                .map(value -> element(name).withText(value.toString()))
                .toList();
    }

    private static List<XmlElement> unlessEmpty(String name, String text) {
        return text.isEmpty() ? List.of() : List.of(element(name).withText(text));
    }

    private static XmlElement element(String name) {
        return XmlElement.of("", name);
    }

    private static String bit(boolean value) {
        return value ? "1" : "0";
    }
}
