package waypost.scscf.delivery;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import waypost.scscf.binding.Binding;
import waypost.scscf.delivery.CallerPreferences.Scored;
import waypost.sip.SipRequest;

/**
 * The order in which a request tries a user's devices (TS 24.229 5.4.3.3).
 *
 * @param rounds tried one after another; the devices of one round ring together
 * @param leftOut how many devices the limit on forks cut off
 */
record Plan(List<List<Device>> rounds, int leftOut) {
    private static final String DISPOSITION = "Request-Disposition";
    private static final Comparator<Scored> BEST_FIRST = Comparator.<Scored>comparingDouble(each -> qOf(each.binding()))
            .thenComparingDouble(Scored::score)
            .thenComparingLong(each -> each.binding().refreshedAt())
            .reversed();

    /** One device, and its flows in the order to try them: only one at a time may carry a request (RFC 5626 7). */
    record Device(List<Binding> flows) {}

    static Plan of(SipRequest request, List<Scored> accepted, int mostForks) {
        List<Device> devices = new ArrayList<>(accepted.size());
        for (Scored each : accepted.stream().sorted(BEST_FIRST).toList()) {
            devices.stream()
                    .filter(known -> known.flows().get(0).isOfSameDevice(each.binding()))
                    .findFirst()
                    .ifPresentOrElse(
                            known -> known.flows().add(each.binding()),
                            () -> devices.add(new Device(new ArrayList<>(List.of(each.binding())))));
        }
        boolean oneByOne = request.lists(DISPOSITION, "sequential");
        boolean allAtOnce = request.lists(DISPOSITION, "parallel");
        int most = request.lists(DISPOSITION, "no-fork") ? 1 : mostForks;
        List<List<Device>> rounds = new ArrayList<>(1);
        double lastQ = 0;
        for (Device device : devices.subList(0, Math.min(most, devices.size()))) {
            double q = qOf(device.flows().get(0));
            if (rounds.isEmpty() || oneByOne || (q < lastQ && !allAtOnce)) {
                rounds.add(new ArrayList<>(1));
            }
            rounds.get(rounds.size() - 1).add(device);
            lastQ = q;
        }
        return new Plan(rounds, most < mostForks ? 0 : Math.max(0, devices.size() - most));
    }

    private static double qOf(Binding binding) {
        String given = binding.contact().param("q");
        double q = given == null ? 1 : Features.number(given);
        return q >= 0 && q <= 1 ? q : 1;
    }
}
