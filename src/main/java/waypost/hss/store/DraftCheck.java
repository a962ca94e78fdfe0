package waypost.hss.store;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import waypost.config.Values;
import waypost.hss.InvalidSubscriberException;
import waypost.hss.SubscriberDraft;
import waypost.hss.Subscribers;
import waypost.hss.aka.SimVault;
import waypost.identity.Identities;
import waypost.media.MediaRules;

/** Turns drafts into rows, or says what is wrong with them. One serves one batch, and parses each profile once. */
final class DraftCheck {
    private static final int MOST_CAPABILITIES = 64;
    private static final int LONGEST_RIGHTS = 2000;
    private static final int LONGEST_SERVER = 255;

    private final IdentitiesCheck identities;
    private final SecretsCheck secrets;
    private final Set<Integer> sharedSets;
    private final Map<String, Profile> profiles = new HashMap<>();

    /** A row that may be stored, and the profile that it names. */
    record Checked(SubscriberRow row, @Nullable Profile profile) {}

    DraftCheck(Identities identities, SimVault vault, Set<Integer> sharedSets) {
        this.identities = new IdentitiesCheck(identities);
        this.secrets = new SecretsCheck(identities.homeDomain(), vault);
        this.sharedSets = sharedSets;
    }

    Checked apply(Subscribers.Entry entry, @Nullable Account stored) {
        SubscriberDraft draft = entry.draft();
        IdentitiesCheck.checkPrivateId(entry.privateId());
        SubscriberRow row = new SubscriberRow();
        row.privateId = entry.privateId();
        row.applicationServer = server(draft.applicationServer());
        row.service = row.applicationServer != null || Objects.requireNonNullElse(draft.service(), false);
        row.barred = Objects.requireNonNullElse(
                draft.barred(), stored != null && stored.subscription().barred());
        Profile profile = profile(draft.ifc());
        row.profileId = profile == null ? null : profile.id();
        IdentitiesCheck.Checked ids = identities.apply(entry.privateId(), draft, row.service, profile);
        row.publicIds = SubscriberRow.join(ids.all());
        row.barredIds = SubscriberRow.join(ids.barred());
        row.media = media(draft.media());
        row.capabilities = capabilities("capabilities", draft.capabilities());
        row.optionalCapabilities = capabilities("optionalCapabilities", draft.optionalCapabilities());
        Secrets now = secrets.apply(entry.privateId(), draft, stored == null ? Secrets.NONE : stored.secrets());
        boolean mayLack =
                stored == null ? !entry.needsSecret() : stored.secrets().isEmpty();
        if (now.isEmpty() && !row.service && !mayLack) {
            throw new InvalidSubscriberException(
                    "password", "A subscriber needs a password, or a SIM's k with opc or op.");
        }
        now.writeTo(row);
        return new Checked(row, profile);
    }

    private @Nullable Profile profile(@Nullable String xml) {
        if (xml == null || xml.isBlank()) {
            return null;
        }
        Profile profile = profiles.computeIfAbsent(xml, text -> Profile.parse(Profile.idOf(text), text));
        profile.sharedSets()
                .filter(set -> !sharedSets.contains(set))
                .findFirst()
                .ifPresent(set -> {
                    throw new InvalidSubscriberException(
                            "ifc", "The profile names the shared set " + set + ", which does not exist yet.");
                });
        return profile;
    }

    private static String media(@Nullable String rules) {
        if (rules == null || rules.isBlank()) {
            return "";
        }
        try {
            String text = MediaRules.parse(rules).toString();
            if (text.length() > LONGEST_RIGHTS) {
                throw new IllegalArgumentException("they are longer than " + LONGEST_RIGHTS + " characters");
            }
            return text;
        } catch (IllegalArgumentException e) {
            throw new InvalidSubscriberException("media", "The media rights cannot be used: " + e.getMessage());
        }
    }

    private static String capabilities(String field, @Nullable List<Integer> numbers) {
        if (numbers == null) {
            return "";
        }
        if (numbers.size() > MOST_CAPABILITIES || numbers.stream().anyMatch(number -> number == null || number < 0)) {
            throw new InvalidSubscriberException(
                    field, "Capabilities are up to " + MOST_CAPABILITIES + " numbers, none negative.");
        }
        return SubscriberRow.join(numbers.stream().distinct().toList());
    }

    private static @Nullable String server(@Nullable String given) {
        if (given == null || given.isBlank()) {
            return null;
        }
        try {
            String uri = Values.sipUri(given.strip()).toString();
            if (uri.length() > LONGEST_SERVER) {
                throw new IllegalArgumentException("expected " + LONGEST_SERVER + " characters at most");
            }
            return uri;
        } catch (IllegalArgumentException e) {
            throw new InvalidSubscriberException(
                    "applicationServer", "The application server cannot be used: " + e.getMessage() + ".");
        }
    }
}
