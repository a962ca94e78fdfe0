package waypost.provisioning;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import waypost.hss.SubscriberDraft;
import waypost.hss.Subscribers;
import waypost.ifc.CxReader;
import waypost.ifc.CxWriter;
import waypost.ifc.FilterCriteria;
import waypost.ifc.ServiceProfile;
import waypost.ifc.UserData;
import waypost.xml.XmlElement;
import waypost.xml.XmlException;

/** Reads Cx user data: one IMSSubscription, or any element that holds several. */
final class UserDataImport {
    private static final String SUBSCRIPTION = "IMSSubscription";
    private static final Map<String, String> ELEMENTS =
            Map.of("privateId", "PrivateID", "publicIds", "Identity", "barredIds", "Identity", "ifc", "ServiceProfile");

    private UserDataImport() {}

    static void read(FileText file, Batch batch) throws IOException {
        batch.format(Format.USER_DATA);
        try (XmlRecords xml = new XmlRecords(file.open())) {
            XmlElement subscription = xml.next(SUBSCRIPTION);
            if (subscription == null) {
                throw Format.unknown("Expected <" + SUBSCRIPTION + ">, not <" + xml.rootName() + ">.");
            }
            batch.warn(
                    "Cx user data holds no secrets, so new subscribers cannot register until they are given a password or SIM keys.");
            for (; subscription != null; subscription = xml.next(SUBSCRIPTION)) {
                add(subscription, batch);
            }
        }
    }

    private static void add(XmlElement subscription, Batch batch) {
        batch.add(subscription.line(), field -> ELEMENTS.getOrDefault(field, ""), () -> {
            try {
                return entry(CxReader.read(subscription), batch);
            } catch (XmlException e) {
                throw new BadInput(e.line(), "", e.problem());
            }
        });
    }

    private static Subscribers.Entry entry(UserData data, Batch batch) {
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
                batch.shared(criteria(data)),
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
    private static String criteria(UserData data) {
        List<FilterCriteria> distinct = data.profiles().stream()
                .map(ServiceProfile::criteria)
                .distinct()
                .toList();
        if (distinct.size() > 1) {
            return CxWriter.write(data);
        }
        return distinct.get(0).equals(FilterCriteria.NONE) ? "" : CxWriter.write(distinct.get(0));
    }
}
