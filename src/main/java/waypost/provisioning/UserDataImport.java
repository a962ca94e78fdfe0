package waypost.provisioning;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import waypost.hss.SubscriberDraft;
import waypost.hss.Subscribers;
import waypost.ifc.CxReader;
import waypost.ifc.CxWriter;
import waypost.ifc.FilterCriteria;
import waypost.ifc.ServiceProfile;
import waypost.ifc.UserData;
import waypost.xml.XmlElement;
import waypost.xml.XmlException;
import waypost.xml.XmlParser;

/** Reads Cx user data: one IMSSubscription, or any element that holds several. */
final class UserDataImport {
    private static final XmlParser PARSER = new XmlParser(64 << 20, XmlParser.STANDARD.maxDepth());
    private static final String SUBSCRIPTION = "IMSSubscription";
    private static final Pattern LEGACY_ENCODING = Pattern.compile("\\s*<\\?xml[^>]{0,100}encoding=[\"'](?!(?i)utf)");
    private static final Map<String, String> ELEMENTS =
            Map.of("privateId", "PrivateID", "publicIds", "Identity", "barredIds", "Identity", "ifc", "ServiceProfile");

    private UserDataImport() {}

    /** Whether the file says which code page it is in, so that none need be guessed. */
    static boolean declaresEncoding(FileText file) {
        return LEGACY_ENCODING.matcher(file.text()).lookingAt();
    }

    static void read(byte[] bytes, FileText file, Batch batch) {
        batch.format("Cx user data");
        XmlElement root = placed(
                () -> file.isGuessed() && declaresEncoding(file) ? PARSER.parse(bytes) : PARSER.parse(file.text()));
        List<XmlElement> subscriptions =
                SUBSCRIPTION.equals(root.localName()) ? List.of(root) : root.children(SUBSCRIPTION);
        if (subscriptions.isEmpty()) {
            throw new BadInput(root.line(), "", "Expected <" + SUBSCRIPTION + ">, not <" + root.localName() + ">.");
        }
        batch.warn(
                "Cx user data holds no secrets, so new subscribers cannot register until they are given a password or SIM keys.");
        Map<FilterCriteria, String> written = new HashMap<>();
        for (XmlElement subscription : subscriptions) {
            batch.add(
                    subscription.line(),
                    field -> ELEMENTS.getOrDefault(field, ""),
                    () -> entry(placed(() -> CxReader.read(subscription)), written));
        }
    }

    private static Subscribers.Entry entry(UserData data, Map<FilterCriteria, String> written) {
        List<ServiceProfile.Identity> all = data.profiles().stream()
                .flatMap(profile -> profile.identities().stream())
                .toList();
        SubscriberDraft draft = new SubscriberDraft(
                all.stream().map(UserDataImport::uri).toList(),
                all.stream()
                        .filter(ServiceProfile.Identity::barred)
                        .map(UserDataImport::uri)
                        .toList(),
                null,
                null,
                null,
                null,
                null,
                null,
                criteria(data, written),
                null,
                null,
                null,
                null,
                !all.isEmpty() && all.stream().allMatch(ServiceProfile.Identity::isService),
                null);
        return new Subscribers.Entry(data.privateId(), draft, false);
    }

    private static String uri(ServiceProfile.Identity identity) {
        return identity.isService() && !identity.wildcard().isEmpty() ? identity.wildcard() : identity.uri();
    }

    /** Without the identities where it can be, so that subscribers with the same criteria share one stored text. */
    private static String criteria(UserData data, Map<FilterCriteria, String> written) {
        List<FilterCriteria> distinct = data.profiles().stream()
                .map(ServiceProfile::criteria)
                .distinct()
                .toList();
        if (distinct.size() > 1) {
            return CxWriter.write(data);
        }
        return distinct.get(0).equals(FilterCriteria.NONE)
                ? ""
                : written.computeIfAbsent(distinct.get(0), CxWriter::write);
    }

    private static <T> T placed(Supplier<T> reading) {
        try {
            return reading.get();
        } catch (XmlException e) {
            throw new BadInput(e.line(), "", e.problem());
        }
    }
}
