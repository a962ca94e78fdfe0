package waypost.proxy;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import waypost.sip.HeaderNames;
import waypost.sip.NameAddress;
import waypost.sip.Params;
import waypost.sip.SipMessage;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.SipSyntaxException;
import waypost.sip.Uri;

/**
 * The node's one Record-Route entry. Each role writes and reads an entry of its own. On the wire, those of one pass
 * through the node are folded into the entry of the role that stands nearest to the receiver:
 *
 * <pre>sip:pcscf@host:5060;lr;d=A;d.1=B;d.2=C;d.3=D;roles=pcscf.scscf.scscf.pcscf</pre>
 *
 * <p>Unfolding believes nothing, since each role still checks its own seal. An entry without {@code roles} is one
 * role's, as in dialogs that began under an earlier release. The THIG's stays apart, because other THIGs look for it.
 */
public final class NodeRoute {
    private static final String ROLES = "roles";
    private static final int MOST_ROLES = 10;

    private final Node node;

    NodeRoute(Node node) {
        this.node = node;
    }

    /** The role that an entry leads to last, on whichever node. */
    public static @Nullable RoleName lastRoleOf(Uri entry) {
        String roles = entry.param(ROLES);
        return RoleName.of(roles == null ? entry : entry.withUser(roles.substring(roles.lastIndexOf('.') + 1)));
    }

    /** Whether this node wrote the top entry during this pass. */
    boolean isRecordedIn(SipRequest request) {
        NameAddress top = recorded(request).stream().findFirst().orElse(null);
        return top != null
                && (isUnfolded(top) || (RoleName.of(top.uri()) == RoleName.THIG && node.runs(RoleName.THIG)));
    }

    /** A request's receiver uses the list from the top, and a response's from the bottom (RFC 3261 12.1). */
    <M extends SipMessage<M>> M fold(M message) {
        List<NameAddress> entries = recorded(message);
        if (entries.stream().noneMatch(this::isUnfolded)) {
            return message;
        }
        if (message instanceof SipResponse) {
            Collections.reverse(entries);
        }
        List<NameAddress> folded = new ArrayList<>(entries.size());
        int start = 0;
        while (start < entries.size()) {
            int end = endOfPass(entries, start);
            folded.add(end == start ? entries.get(start) : fold(entries.subList(start, end)));
            start = Math.max(end, start + 1);
        }
        if (message instanceof SipResponse) {
            Collections.reverse(folded);
        }
        return message.withAddresses(HeaderNames.RECORD_ROUTE, folded);
    }

    /** A list with a malformed entry is left as it is, for a role that needs it to refuse. */
    private static List<NameAddress> recorded(SipMessage<?> message) {
        try {
            return message.has(HeaderNames.RECORD_ROUTE) ? message.addresses(HeaderNames.RECORD_ROUTE) : List.of();
        } catch (SipSyntaxException e) {
            return List.of();
        }
    }

    private int endOfPass(List<NameAddress> entries, int start) {
        if (!isUnfolded(entries.get(start))) {
            return start;
        }
        int end = start + 1;
        while (end < entries.size()
                && end - start < MOST_ROLES
                && isUnfolded(entries.get(end))
                && isUsual(entries.get(end).uri())) {
            end++;
        }
        return end;
    }

    private boolean isUnfolded(NameAddress entry) {
        Uri uri = entry.uri();
        RoleName role = RoleName.of(uri);
        return role != null && role != RoleName.THIG && !uri.params().has(ROLES) && node.isLocal(uri);
    }

    /** Whether it is the role's usual URI with more parameters, so that those are all that must be carried. */
    private boolean isUsual(Uri entry) {
        Uri usual = node.uri(Objects.requireNonNull(RoleName.of(entry)));
        List<Params.Param> params = entry.params().list();
        List<Params.Param> first = usual.params().list();
        return entry.hostPort().equals(usual.hostPort())
                && params.size() >= first.size()
                && params.subList(0, first.size()).equals(first);
    }

    private NameAddress fold(List<NameAddress> pass) {
        Uri nearest = pass.get(0).uri();
        List<Params.Param> params = new ArrayList<>(nearest.params().list());
        StringBuilder roles = new StringBuilder(nearest.user());
        for (int i = 1; i < pass.size(); i++) {
            Uri entry = pass.get(i).uri();
            List<Params.Param> own = entry.params().list();
            int usual = node.uri(Objects.requireNonNull(RoleName.of(entry)))
                    .params()
                    .list()
                    .size();
            for (Params.Param param : own.subList(usual, own.size())) {
                params.add(new Params.Param(param.name() + '.' + i, param.value()));
            }
            roles.append('.').append(entry.user());
        }
        params.add(new Params.Param(ROLES, roles.toString()));
        return NameAddress.of(nearest.withParams(new Params(params)));
    }

    /** Gives each role its own Route entry, if the top one is folded. */
    SipRequest unfoldRoute(SipRequest request, Uri top) {
        if (!top.params().has(ROLES)) {
            return request;
        }
        SipRequest unfolded = request.pop(HeaderNames.ROUTE);
        List<Uri> entries = unfold(top);
        for (int i = entries.size() - 1; i >= 0; i--) {
            unfolded = unfolded.push(HeaderNames.ROUTE, entries.get(i));
        }
        return unfolded;
    }

    /** Unfolds the entry that a response echoes, and not that of another pass through this node. */
    SipResponse unfoldEcho(SipResponse response, Uri sent) {
        if (!sent.params().has(ROLES)) {
            return response;
        }
        List<NameAddress> entries = recorded(response);
        for (int i = 0; i < entries.size(); i++) {
            if (isEcho(entries.get(i).uri(), sent)) {
                entries.remove(i);
                entries.addAll(i, unfold(sent).stream().map(NameAddress::of).toList());
                return response.withAddresses(HeaderNames.RECORD_ROUTE, entries);
            }
        }
        return response;
    }

    /** Another stack may write the parameters back in another order. */
    private static boolean isEcho(Uri entry, Uri sent) {
        for (Params.Param param : sent.params().list()) {
            if (param.value() != null && !param.value().equalsIgnoreCase(entry.param(param.name()))) {
                return false;
            }
        }
        return true;
    }

    private List<Uri> unfold(Uri folded) {
        String[] roles = Objects.requireNonNull(folded.param(ROLES)).split("\\.", MOST_ROLES);
        List<Uri> entries = new ArrayList<>(roles.length);
        entries.add(folded.withParams(new Params(folded.params().list().stream()
                .filter(param -> placeOf(param) == 0 && !ROLES.equalsIgnoreCase(param.name()))
                .toList())));
        for (int i = 1; i < roles.length; i++) {
            RoleName role = RoleName.of(folded.withUser(roles[i]));
            if (role == null) {
                break;
            }
            List<Params.Param> params = new ArrayList<>(node.uri(role).params().list());
            for (Params.Param param : folded.params().list()) {
                if (placeOf(param) == i) {
                    params.add(new Params.Param(
                            param.name().substring(0, param.name().length() - 2), param.value()));
                }
            }
            entries.add(node.uri(role).withParams(new Params(params)));
        }
        return entries;
    }

    private static int placeOf(Params.Param param) {
        String name = param.name();
        int dot = name.length() - 2;
        return dot > 0 && name.charAt(dot) == '.' ? Math.max(0, Character.digit(name.charAt(dot + 1), 10)) : 0;
    }
}
