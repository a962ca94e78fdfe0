package waypost.trace;

import java.time.Clock;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import waypost.net.Cause;
import waypost.sip.SipMessage;
import waypost.sip.SipRequest;
import waypost.sip.SipSyntaxException;

/** The trace, bounded in bytes. Recording appends references; all else is left to readers, who may be on any thread. */
public final class TraceBuffer implements Trace {
    private static final int MOST_BYTES_OF_A_LEG = 1 << 20;
    private static final int MOST_LINKS = 32;

    private final Map<String, Recording> recordings = new HashMap<>();
    private final Shelves shelves = new Shelves();
    private final long capacity;
    private final long legCapacity;
    private final Clock clock;
    private final Tally tally;
    private final List<TraceObserver> observers = new ArrayList<>(1);
    private long order;

    public TraceBuffer(long capacity, Clock clock, Tally tally) {
        this.capacity = capacity;
        this.legCapacity = Math.min(MOST_BYTES_OF_A_LEG, capacity / 4);
        this.clock = clock;
        this.tally = tally;
    }

    @Override
    public synchronized void message(String callId, Lane from, Lane to, SipMessage<?> message) {
        Recording recording = recording(callId);
        int before = recording.outcome();
        boolean settled = settles(recording, from, to, message);
        if (settled || recording.outcome() != before) {
            shelves.remove(recording, before);
            shelves.put(recording);
        }
        if (settled && !recording.isLaterLeg) {
            tally.count(message.method(), recording.outcome());
        }
        Event.Passed event = new Event.Passed(order++, clock.millis(), from, to, message);
        add(recording, event);
        for (TraceObserver observer : observers) {
            observer.onMessage(callId, event, recording.isLaterLeg);
        }
    }

    @Override
    public synchronized void parties(SipRequest request, String from, String to) {
        observers.forEach(observer -> observer.onParties(request, from, to));
    }

    public synchronized void observe(TraceObserver observer) {
        observers.add(observer);
    }

    @Override
    public synchronized void peerMessage(String callId, Lane from, Lane to, PeerMessage message) {
        Recording recording = recording(callId);
        int before = recording.outcome();
        recording.follow(message);
        if (recording.outcome() != before) {
            shelves.remove(recording, before);
            shelves.put(recording);
        }
        add(recording, new Event.Exchanged(order++, clock.millis(), from, to, message));
    }

    @Override
    public synchronized void decision(String callId, Lane lane, String sentence) {
        add(recording(callId), new Event.Noted(order++, clock.millis(), lane, sentence));
    }

    @Override
    public synchronized void failure(String callId, Lane lane, int status, Cause cause) {
        add(recording(callId), new Event.Failed(order++, clock.millis(), lane, status, cause));
    }

    @Override
    public synchronized void link(String callId, String otherCallId) {
        Recording one = recording(callId);
        Recording other = recording(otherCallId);
        if (!callId.equals(otherCallId)) {
            (one.order < other.order ? other : one).isLaterLeg = true;
            point(one, otherCallId);
            point(other, callId);
        }
    }

    /** A Call-ID's leg and all that are linked to it; empty if it is not remembered. */
    public synchronized List<Leg> call(String callId) {
        List<Leg> legs = new ArrayList<>(1);
        Set<String> seen = new HashSet<>(Set.of(callId));
        Deque<String> wanted = new ArrayDeque<>(seen);
        while (!wanted.isEmpty()) {
            Recording recording = recordings.get(wanted.remove());
            if (recording != null) {
                legs.add(recording.snapshot());
                recording.links.stream().filter(seen::add).forEach(wanted::add);
            }
        }
        return legs;
    }

    /** Every remembered call, as its legs. The lock is taken call by call, so the SIP thread never waits long. */
    public List<List<Leg>> calls() {
        List<List<Leg>> calls = new ArrayList<>();
        Set<String> seen = new HashSet<>();
        for (String callId : callIds()) {
            if (!seen.contains(callId)) {
                List<Leg> legs = call(callId);
                legs.forEach(leg -> seen.add(leg.callId()));
                calls.add(legs);
            }
        }
        return calls;
    }

    public synchronized long bytes() {
        return shelves.bytes();
    }

    public synchronized int size() {
        return recordings.size();
    }

    private synchronized List<String> callIds() {
        return List.copyOf(recordings.keySet());
    }

    private static boolean settles(Recording recording, Lane from, Lane to, SipMessage<?> message) {
        try {
            return recording.isSettledBy(from, to, message);
        } catch (SipSyntaxException e) {
            // A malformed message is recorded like any other; it only cannot tell how its request ended.
            return false;
        }
    }

    private static void point(Recording recording, String callId) {
        if (!recording.links.contains(callId) && recording.links.size() < MOST_LINKS) {
            recording.links =
                    Stream.concat(recording.links.stream(), Stream.of(callId)).toList();
        }
    }

    private Recording recording(String callId) {
        Recording recording = recordings.get(callId);
        if (recording == null) {
            recording = new Recording(callId, order++);
            recordings.put(callId, recording);
            shelves.put(recording);
        }
        return recording;
    }

    private void add(Recording recording, Event event) {
        long before = recording.bytes;
        recording.add(event);
        if (recording.bytes > legCapacity) {
            recording.shorten();
        }
        shelves.grow(recording.outcome(), recording.bytes - before);
        while (shelves.bytes() > capacity) {
            recordings.remove(shelves.evict().callId);
        }
    }
}
