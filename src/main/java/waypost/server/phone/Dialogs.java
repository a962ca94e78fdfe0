package waypost.server.phone;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import waypost.sip.HeaderNames;
import waypost.sip.Methods;
import waypost.sip.NameAddress;
import waypost.sip.SipMessage;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;

/** A phone's dialogs, which every request and response keeps up to date (RFC 3261 12). */
final class Dialogs {
    private record Id(String callId, String localTag, String remoteTag) {}

    private final Phone phone;
    private final Map<Id, Dialog> dialogs = new ConcurrentHashMap<>();
    private final Map<String, SipRequest> initialRequests = new ConcurrentHashMap<>();

    Dialogs(Phone phone) {
        this.phone = phone;
    }

    /** The dialog of a message, in which this phone is the To party if {@code asServer}. */
    Optional<Dialog> of(SipMessage<?> message, boolean asServer) {
        return Optional.ofNullable(dialogs.get(
                asServer
                        ? new Id(message.callId(), message.toTag(), message.fromTag())
                        : new Id(message.callId(), message.fromTag(), message.toTag())));
    }

    void onSent(SipRequest request) {
        if (request.formsDialog()) {
            initialRequests.put(request.callId(), request);
        }
    }

    void onResponse(SipRequest request, SipResponse response) {
        if (request.formsDialog()) {
            List<String> route = new ArrayList<>(response.values(HeaderNames.RECORD_ROUTE));
            Collections.reverse(route);
            Dialog dialog = dialogs.computeIfAbsent(
                    new Id(request.callId(), request.fromTag(), response.toTag()),
                    id -> new Dialog(phone, request, request.from(), response.to(), route));
            if (request.is(Methods.INVITE) && response.isSuccess()) {
                dialog.confirm(route);
            }
        }
        of(response, false).ifPresent(dialog -> dialog.update(response));
    }

    @Nullable
    Dialog onRequest(SipRequest request, String localTag) {
        Id id = new Id(request.callId(), localTag, request.fromTag());
        // A NOTIFY may overtake the 200 to its SUBSCRIBE, and then forms the dialog (RFC 6665 4.4.1).
        SipRequest initial = request.formsDialog()
                ? request
                : request.is(Methods.NOTIFY) ? initialRequests.get(request.callId()) : null;
        if (initial != null) {
            NameAddress local = request.to().withParam("tag", localTag);
            dialogs.putIfAbsent(
                    id, new Dialog(phone, initial, local, request.from(), request.values(HeaderNames.RECORD_ROUTE)));
        }
        Dialog dialog = dialogs.get(id);
        if (dialog != null) {
            dialog.update(request);
        }
        return dialog;
    }
}
