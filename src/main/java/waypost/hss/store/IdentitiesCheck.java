package waypost.hss.store;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import waypost.hss.InvalidSubscriberException;
import waypost.hss.SubscriberDraft;
import waypost.hss.Wildcard;
import waypost.identity.Identities;
import waypost.identity.Imsi;
import waypost.identity.PublicId;
import waypost.ifc.ServiceProfile;
import waypost.sip.SipSyntaxException;
import waypost.sip.SipText;
import waypost.sip.Uri;

/** Checks the identities of a draft, and puts them in canonical form. */
final class IdentitiesCheck {
    private static final int LONGEST = 255;
    private static final int MOST = 64;
    private static final int LONGEST_NUMBER = 16;
    private static final String PUBLIC_IDS = "publicIds";

    private final Identities identities;

    /** An implicit set: all its identities in order, and those that are barred. */
    record Checked(List<PublicId> all, List<PublicId> barred) {}

    IdentitiesCheck(Identities identities) {
        this.identities = identities;
    }

    static void checkPrivateId(String privateId) {
        int at = privateId.indexOf('@');
        boolean isPlain = privateId
                .codePoints()
                .noneMatch(c -> Character.isISOControl(c)
                        || Character.isSpaceChar(c)
                        || Character.getType(c) == Character.FORMAT
                        || "\"\\<>:".indexOf(c) >= 0);
        if (privateId.isEmpty()
                || privateId.length() > LONGEST
                || !isPlain
                || at == 0
                || at == privateId.length() - 1
                || at != privateId.lastIndexOf('@')) {
            throw new InvalidSubscriberException(
                    "privateId",
                    "\"" + SipText.excerpt(privateId) + "\" is not a private identity such as alice@ims.test: it has no"
                            + " sip: in front, no spaces or quotes, and " + LONGEST + " characters at most.");
        }
    }

    Checked apply(String privateId, SubscriberDraft draft, boolean isService, @Nullable Profile profile) {
        Set<PublicId> all = parse(PUBLIC_IDS, draft.publicIds(), isService);
        if (all.isEmpty()) {
            throw new InvalidSubscriberException(
                    PUBLIC_IDS,
                    "A subscriber needs a public identity, such as sip:alice@" + identities.homeDomain() + ".");
        }
        Set<PublicId> barred = parse("barredIds", draft.barredIds(), isService);
        for (PublicId id : barred) {
            if (!all.contains(id)) {
                throw new InvalidSubscriberException(
                        "barredIds", id + " is barred, but is not among the public identities.");
            }
        }
        if (profile != null) {
            profile.data().profiles().stream()
                    .flatMap(part -> part.identities().stream())
                    .filter(ServiceProfile.Identity::barred)
                    .flatMap(listed -> all.stream().filter(id -> identities.names(listed.uri(), id)))
                    .forEach(barred::add);
        }
        // TS 23.003 13.4B: the identity that gives the IMSI away serves only to register, unless there is no other.
        Imsi.temporaryIdOf(privateId).ifPresent(temporary -> {
            all.add(temporary);
            if (all.size() > 1) {
                barred.add(temporary);
            }
        });
        if (all.size() > MOST) {
            throw new InvalidSubscriberException(
                    PUBLIC_IDS, "A subscriber may have " + MOST + " public identities at most.");
        }
        return new Checked(
                List.copyOf(all), all.stream().filter(barred::contains).toList());
    }

    private Set<PublicId> parse(String field, @Nullable List<String> given, boolean isService) {
        Set<PublicId> ids = new LinkedHashSet<>();
        for (String text : given == null ? List.<String>of() : given) {
            try {
                ids.add(parse(Objects.requireNonNullElse(text, "").strip(), isService));
            } catch (IllegalArgumentException | SipSyntaxException e) {
                throw new InvalidSubscriberException(field, e.getMessage() + ".");
            }
        }
        return ids;
    }

    private PublicId parse(String text, boolean isService) {
        PublicId id;
        if (isService && Wildcard.isIn(text)) {
            Wildcard.compile(text);
            id = new PublicId(Uri.parse(text).toString());
        } else {
            id = identities.parse(text);
        }
        if (id.text().length() > LONGEST) {
            throw new IllegalArgumentException(SipText.excerpt(text) + " is longer than " + LONGEST + " characters");
        }
        if (id.isGlobalNumber() && !Wildcard.isIn(text) && id.user().length() > LONGEST_NUMBER) {
            throw new IllegalArgumentException(
                    SipText.excerpt(text) + " has more than the 15 digits of a telephone number");
        }
        return id;
    }
}
