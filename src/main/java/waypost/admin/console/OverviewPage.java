package waypost.admin.console;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import waypost.admin.http.Reply;
import waypost.admin.service.Overview;
import waypost.admin.service.Rates;
import waypost.admin.service.Services;

/** The first page. */
record OverviewPage(Services services) {
    private static final int CHART_HEIGHT = 100;
    private static final int BAR_PITCH = 10;

    /** @param scale the count at each grid line, from the top */
    private record Chart(String name, long succeeded, long failed, String peak, List<Long> scale, List<Bar> bars) {}

    /** Failures are stacked on successes. */
    private record Bar(int x, long goodTop, long good, long badTop, long bad) {}

    void addTo(Pages pages) {
        pages.get("/", this::show);
    }

    private Reply show(Visit visit) {
        Overview.Status status = services.overview().status();
        int subscribers = Objects.requireNonNullElse(status.subscribers(), 0);
        int registered = Objects.requireNonNullElse(status.registeredUsers(), 0);
        boolean isNew = status.registeredUsers() != null && status.answeredCalls() == 0 && registered <= 2;
        return visit.page("overview", "Overview")
                .with("status", status)
                .with(
                        "outsideHss",
                        status.diameter() == null
                                ? ""
                                : String.join(" and ", status.diameter().hss()))
                .with("guide", isNew ? Map.of("provisioned", subscribers >= 2, "registered", registered >= 2) : null)
                .with(
                        "charts",
                        List.of(
                                chart("Calls", status.rates().calls()),
                                chart("Registrations", status.rates().registrations())))
                .reply();
    }

    private static Chart chart(String name, List<Rates.Count> counts) {
        long peak = counts.stream()
                .mapToLong(count -> count.succeeded() + count.failed())
                .max()
                .orElse(0);
        long top = topOfScale(peak);
        List<Bar> bars = new ArrayList<>();
        int x = (Rates.PERIODS - counts.size()) * BAR_PITCH;
        for (Rates.Count count : counts) {
            long good = height(count.succeeded(), top);
            long bad = height(count.failed(), top);
            bars.add(new Bar(x, CHART_HEIGHT - good, good, CHART_HEIGHT - good - bad, bad));
            x += BAR_PITCH;
        }
        return new Chart(
                name,
                counts.stream().mapToLong(Rates.Count::succeeded).sum(),
                counts.stream().mapToLong(Rates.Count::failed).sum(),
                String.format(Locale.ENGLISH, "%,.1f", (double) peak / Rates.PERIOD.toSeconds()),
                List.of(top, top / 2, 0L),
                bars);
    }

    /** The least round number that holds the peak, and whose half is round too. */
    private static long topOfScale(long peak) {
        long power = 1;
        while (10 * power < peak) {
            power *= 10;
        }
        return peak > 8 * power ? 10 * power : Math.max(1, (peak + 2 * power - 1) / (2 * power)) * 2 * power;
    }

    /** One failure among thousands of calls still shows. */
    private static long height(long count, long top) {
        return count == 0 ? 0 : Math.max(2, CHART_HEIGHT * count / top);
    }
}
