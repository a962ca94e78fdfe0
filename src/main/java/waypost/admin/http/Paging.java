package waypost.admin.http;

import java.util.List;

/** The part of a list that a request asks for. */
public record Paging(int offset, int limit) {
    private static final int MOST_ITEMS = 1000;

    /** One page of a list, and how long the whole list is. */
    public record Page<T>(List<T> items, long total, int offset, int limit) {}

    public static Paging of(Fields query, int defaultLimit) {
        return new Paging(
                query.number("offset", 0, 0, Integer.MAX_VALUE - MOST_ITEMS),
                query.number("limit", defaultLimit, 1, MOST_ITEMS));
    }

    public <T> Page<T> page(List<T> items, long total) {
        return new Page<>(items, total, offset, limit);
    }

    public <T> Page<T> slice(List<T> all) {
        return page(all.stream().skip(offset).limit(limit).toList(), all.size());
    }
}
