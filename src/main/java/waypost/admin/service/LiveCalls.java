package waypost.admin.service;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import waypost.admin.http.Paging;
import waypost.dialog.Call;
import waypost.dialog.Calls;
import waypost.media.Authorization;
import waypost.media.Pdf;
import waypost.net.Scheduler;

/** The calls in progress, each with what the PDF has authorized for it. */
public final class LiveCalls {
    private final Calls calls;
    private final Pdf pdf;
    private final Scheduler scheduler;

    /** A call and its QoS state. */
    public record Entry(@JsonUnwrapped Call call, List<Authorization> media) {}

    public LiveCalls(Calls calls, Pdf pdf, Scheduler scheduler) {
        this.calls = calls;
        this.pdf = pdf;
        this.scheduler = scheduler;
    }

    public Paging.Page<Entry> page(String text, Paging paging) {
        String wanted = text.toLowerCase(Locale.ROOT);
        Paging.Page<Call> found = paging.slice(Views.await(calls.list()).stream()
                .filter(call -> Stream.of(call.from(), call.to(), call.callId())
                        .anyMatch(name -> name.toLowerCase(Locale.ROOT).contains(wanted)))
                .toList());
        return paging.page(
                Views.await(scheduler.call(() -> found.items().stream()
                        .map(call -> new Entry(call, pdf.of(call.callId())))
                        .toList())),
                found.total());
    }

    /** Those of one call, or of all if the Call-ID is empty. Revoked ones stay for a while. */
    public Paging.Page<Authorization> authorizations(String callId, Paging paging) {
        return paging.slice(
                Views.await(scheduler.call(() -> callId.isEmpty() ? pdf.list(0, Integer.MAX_VALUE) : pdf.of(callId))));
    }

    int count() {
        return Views.await(calls.list()).size();
    }

    boolean release(String callId) {
        return Views.await(calls.release(callId));
    }
}
