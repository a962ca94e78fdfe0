package waypost.hss.cx.client;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import waypost.auth.VisitedNetwork;
import waypost.config.Values;
import waypost.diameter.Avp;
import waypost.diameter.AvpType;
import waypost.diameter.Avps;
import waypost.diameter.Base;
import waypost.diameter.Result;
import waypost.diameter.peer.DiameterClient;
import waypost.hss.Capabilities;
import waypost.hss.Location;
import waypost.hss.cx.Cx;
import waypost.identity.PublicId;
import waypost.sip.HeaderNames;
import waypost.sip.SipRequest;

/** What an I-CSCF asks: UAR and LIR (TS 29.228 6.1.1 and 6.1.4). */
final class LocationQueries {
    private final Names names;
    private final boolean choosesScscf;

    /** @param choosesScscf whether this node knows S-CSCFs of its own to choose among */
    LocationQueries(Names names, boolean choosesScscf) {
        this.names = names;
        this.choosesScscf = choosesScscf;
    }

    CompletableFuture<Location> authorize(CxChannel hss, PublicId id, String userName, @Nullable SipRequest register) {
        String home = names.identities().homeDomain();
        // Open5GS, whose Product-Name is freeDiameter's, makes the visited network the domain of the user's identities.
        String visited =
                register == null || hss.client().hasProduct("freeDiameter") ? home : VisitedNetwork.of(register, home);
        List<Avp> body = new ArrayList<>(List.of(
                Base.USER_NAME.of(userName),
                Cx.PUBLIC_IDENTITY.of(id.text()),
                Cx.VISITED_NETWORK_IDENTIFIER.of(visited)));
        // PyHSS would forget the S-CSCF at once, before anyone is authenticated, and even if other devices remain.
        if (register != null && onlyRemoves(register) && !hss.client().hasProduct("PyHSS")) {
            body.add(Cx.USER_AUTHORIZATION_TYPE.of(Cx.Authorization.DE_REGISTRATION));
        }
        return hss.send(Cx.USER_AUTHORIZATION, id.text(), body).thenApply(CxChannel.reading(answer -> {
            if (!answer.result().isSuccess() && !answer.result().equals(Cx.IDENTITY_NOT_REGISTERED)) {
                throw HssRefusals.of(answer, userName, id);
            }
            // For a first registration PyHSS names an S-CSCF from a list of its own, which need not exist.
            return location(
                    answer, userName, id, !choosesScscf || !answer.result().equals(Cx.FIRST_REGISTRATION));
        }));
    }

    /**
     * Empty for an identity that is unknown, or that Open5GS, which answers both alike, has never seen registered.
     * Departing from TS 24.229 5.3.2.1, a user who is not registered still gets an S-CSCF: only that knows whether the
     * default profile has services for them.
     *
     * @param isLastResort whether the request fails without a location, so that Open5GS's answer must be explained
     */
    CompletableFuture<Optional<Location>> locate(CxChannel hss, PublicId id, boolean isLastResort) {
        return hss.sendForEach(Cx.LOCATION_INFO, names.spellingsOf(id), List.of())
                .thenApply(CxChannel.reading(answer -> {
                    Result result = answer.result();
                    if (isLastResort && result.equals(Cx.SERVER_NAME_NOT_STORED)) {
                        throw HssRefusals.refusal(
                                404,
                                "unknown-callee",
                                answer,
                                "either does not know " + id + ", or has not seen it register",
                                "Check the address, and that the phone is on.");
                    }
                    if (result.equals(Cx.USER_UNKNOWN) || result.equals(Cx.SERVER_NAME_NOT_STORED)) {
                        return Optional.empty();
                    }
                    if (!result.isSuccess() && !result.equals(Cx.IDENTITY_NOT_REGISTERED)) {
                        throw HssRefusals.of(answer, Cx.derivedName(id), id);
                    }
                    return Optional.of(location(answer, id.text(), id, true));
                }));
    }

    private static Location location(DiameterClient.Answer answer, String privateId, PublicId id, boolean followsName) {
        Avps asked = answer.avps().group(Cx.SERVER_CAPABILITIES);
        Capabilities capabilities =
                new Capabilities(numbers(asked, Cx.MANDATORY_CAPABILITY), numbers(asked, Cx.OPTIONAL_CAPABILITY));
        Optional<String> server = answer.avps()
                .find(Cx.SERVER_NAME)
                .filter(name -> followsName && name.bytes().length > 0)
                .map(LocationQueries::looseRoute);
        return new Location(
                Names.bare(privateId, id, capabilities),
                server.orElse(null),
                answer.from().name());
    }

    private static String looseRoute(Avp name) {
        try {
            return Values.sipUri(name.text()).withParam("lr", null).toString();
        } catch (IllegalArgumentException e) {
            throw name.invalid("Server-Name is not a SIP URI.");
        }
    }

    private static List<Integer> numbers(Avps group, AvpType type) {
        return group.all(type).stream().map(Avp::number).toList();
    }

    private static boolean onlyRemoves(SipRequest register) {
        List<String> contacts = register.values(HeaderNames.CONTACT);
        String expires = Objects.requireNonNullElse(register.header(HeaderNames.EXPIRES), "");
        return contacts.contains("*")
                || (!contacts.isEmpty()
                        && register.addresses(HeaderNames.CONTACT).stream()
                                .allMatch(contact -> Objects.requireNonNullElse(contact.param("expires"), expires)
                                        .equals("0")));
    }
}
