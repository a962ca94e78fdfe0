package waypost.hss.cx;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import waypost.hss.Capabilities;
import waypost.hss.PublicIdentity;
import waypost.hss.Subscription;
import waypost.hss.Wildcard;
import waypost.identity.Identities;
import waypost.identity.PublicId;
import waypost.ifc.CxReader;
import waypost.ifc.CxWriter;
import waypost.ifc.FilterCriteria;
import waypost.ifc.ServiceProfile;
import waypost.ifc.UserData;
import waypost.media.MediaRules;
import waypost.xml.XmlElement;
import waypost.xml.XmlParser;
import waypost.xml.XmlWriter;

/**
 * A subscription as Cx User-Data (TS 29.228 E). What the schema has no place for goes into elements of another
 * namespace, which it allows and other vendors ignore. Any thread may use it.
 */
public final class UserDataXml {
    private static final String OWN = "urn:waypost:cx";
    private static final String MEDIA_RIGHTS = "MediaRights";

    /** Tells an empty set of criteria from none, which means the default profile. */
    private static final String NO_DEFAULT_PROFILE = "NoDefaultProfile";

    private static final int MOST_DISTINCT_CRITERIA = 1000;

    private final Identities identities;
    private final Cache<FilterCriteria, FilterCriteria> shared = Caffeine.newBuilder()
            .maximumSize(MOST_DISTINCT_CRITERIA)
            .executor(Runnable::run)
            .build();

    public UserDataXml(Identities identities) {
        this.identities = identities;
    }

    /** Identities with no criteria of their own are given the defaults. */
    public static byte[] write(Subscription user, FilterCriteria defaults) {
        Map<FilterCriteria, List<ServiceProfile.Identity>> byCriteria = new LinkedHashMap<>();
        boolean usesDefaults = false;
        for (PublicIdentity identity : user.identities()) {
            String uri = identity.id().text();
            usesDefaults |= identity.criteria() == null;
            byCriteria
                    .computeIfAbsent(
                            Objects.requireNonNullElse(identity.criteria(), defaults), criteria -> new ArrayList<>())
                    .add(new ServiceProfile.Identity(
                            uri,
                            user.barred() || identity.barred(),
                            user.isService(),
                            user.isService() && Wildcard.isIn(uri) ? uri : "",
                            ""));
        }
        XmlElement root = CxWriter.subscription(new UserData(
                user.privateId(),
                byCriteria.entrySet().stream()
                        .map(entry -> new ServiceProfile(entry.getValue(), entry.getKey()))
                        .toList()));
        if (!user.media().isEmpty()) {
            root = root.add(
                    XmlElement.of(OWN, MEDIA_RIGHTS).withText(user.media().toString()));
        }
        if (!usesDefaults && byCriteria.containsKey(FilterCriteria.NONE)) {
            root = root.add(XmlElement.of(OWN, NO_DEFAULT_PROFILE));
        }
        return XmlWriter.document(root);
    }

    /**
     * Reads what any HSS sends. An identity that cannot be read is left out, as {@code tel:} is for a SIM with no number.
     *
     * @param unnamed the private identity, if the document names none
     * @throws IllegalArgumentException saying what is wrong
     */
    public Subscription read(String xml, String unnamed) {
        XmlElement root = XmlParser.STANDARD.parse(xml.strip());
        UserData data = CxReader.read(root);
        boolean hasDefaults = root.child(OWN, NO_DEFAULT_PROFILE) == null;
        Map<PublicId, PublicIdentity> all = new LinkedHashMap<>();
        boolean isService = false;
        for (ServiceProfile profile : data.profiles()) {
            FilterCriteria criteria = profile.criteria().criteria().isEmpty() && hasDefaults
                    ? null
                    : shared.get(profile.criteria(), same -> same);
            for (ServiceProfile.Identity written : profile.identities()) {
                isService |= written.isService();
                idOf(written.uri())
                        .ifPresent(id -> all.putIfAbsent(id, new PublicIdentity(id, written.barred(), criteria)));
            }
        }
        if (all.isEmpty()) {
            throw new IllegalArgumentException("it holds no public identity");
        }
        XmlElement media = root.child(OWN, MEDIA_RIGHTS);
        return new Subscription(
                data.privateId().isEmpty() ? unnamed : data.privateId(),
                List.copyOf(all.values()),
                false,
                media == null ? MediaRules.NONE : MediaRules.parse(media.text()),
                Capabilities.NONE,
                isService,
                null);
    }

    private Optional<PublicId> idOf(String uri) {
        try {
            return Optional.of(identities.parse(uri));
        } catch (IllegalArgumentException unreadable) {
            return Optional.empty();
        }
    }
}
