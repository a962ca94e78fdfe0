package waypost.hss;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A subscriber as an admin gives it. Every part but the identities may be null. When a subscriber is replaced, secrets
 * that are null are kept, since nobody can read them back; an empty text removes one.
 *
 * @param publicIds the first is the default; a service identity may hold a wildcard, as in {@code sip:room-!.*!@ims.test}
 * @param barredIds those of the public identities that are barred
 * @param k 32 hex digits, with {@code opc} or {@code op}
 * @param amf 4 hex digits; 8000 if not given
 * @param sqn the highest sequence number that the SIM has seen
 * @param ifc Cx XML; null or blank for the default profile
 * @param media the media rights
 * @param barred null keeps what is stored
 * @param service true for public service identities, which need no secret
 * @param applicationServer the SIP URI of the server that hosts them, which implies {@code service}
 */
public record SubscriberDraft(
        @Nullable List<String> publicIds,
        @Nullable List<String> barredIds,
        @Nullable String password,
        @Nullable String k,
        @Nullable String opc,
        @Nullable String op,
        @Nullable String amf,
        @Nullable Long sqn,
        @Nullable String ifc,
        @Nullable String media,
        @Nullable List<Integer> capabilities,
        @Nullable List<Integer> optionalCapabilities,
        @Nullable Boolean barred,
        @Nullable Boolean service,
        @Nullable String applicationServer) {
    /** The plainest subscriber. */
    public static SubscriberDraft withPassword(List<String> publicIds, String password) {
        return new SubscriberDraft(
                publicIds, null, password, null, null, null, null, null, null, null, null, null, null, null, null);
    }

    /** This draft, with a stored subscriber's parts in place of those that it leaves null. */
    public SubscriberDraft orElse(Subscriber stored) {
        List<String> ids = publicIds == null ? stored.publicIds() : publicIds;
        return new SubscriberDraft(
                ids,
                barredIds == null
                        ? stored.barredIds().stream().filter(ids::contains).toList()
                        : barredIds,
                password,
                k,
                opc,
                op,
                amf,
                sqn,
                ifc == null ? stored.ifc() : ifc,
                media == null ? stored.media() : media,
                capabilities == null ? stored.capabilities() : capabilities,
                optionalCapabilities == null ? stored.optionalCapabilities() : optionalCapabilities,
                barred,
                service == null ? Boolean.valueOf(stored.service()) : service,
                applicationServer == null ? stored.applicationServer() : applicationServer);
    }

    @Override
    public String toString() {
        return "SubscriberDraft" + publicIds;
    }
}
