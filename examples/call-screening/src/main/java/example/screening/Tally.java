package example.screening;

import java.util.concurrent.atomic.LongAdder;

/** What became of the calls. Several threads count at once. */
final class Tally {
    final LongAdder refused = new LongAdder();
    final LongAdder passed = new LongAdder();
    final LongAdder ended = new LongAdder();
}
