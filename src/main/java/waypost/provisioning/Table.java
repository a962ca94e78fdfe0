package waypost.provisioning;

import java.io.IOException;
import java.util.function.Predicate;

/** A file that gives one row for each subscriber. It is read anew each time, and no row is kept. */
interface Table {
    /** Hands over the rows in order, for as long as the taker returns true. */
    void read(Predicate<Row> taker) throws IOException;
}
