package waypost.testkit;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import waypost.server.launch.NodeProcess;

/** Watches what nodes log. */
public final class NodeLogs {
    private static final Pattern ENTRY_START = Pattern.compile("(?m)^(?=\\d)");
    private static final Pattern TROUBLE = Pattern.compile("\\b(ERROR|SEVERE)\\b|\\n\\tat ");
    private static final int EXCERPT = 2_500;
    private static final Map<NodeProcess, Integer> READ_UP_TO = new ConcurrentHashMap<>();
    private static final Map<NodeProcess, Pattern> EXPECTED = new ConcurrentHashMap<>();

    private NodeLogs() {}

    /** Lets a node log errors that hold this pattern, for tests that break something on purpose. */
    public static void expectErrors(NodeProcess node, String pattern) {
        EXPECTED.put(node, Pattern.compile(pattern));
    }

    static void watch(NodeProcess node) {
        READ_UP_TO.put(node, 0);
    }

    static void assertNoNewErrors() {
        List<String> found = new ArrayList<>();
        for (NodeProcess node : READ_UP_TO.keySet()) {
            if (node.logFile().toFile().length() > READ_UP_TO.get(node)) {
                String log = node.log();
                firstError(log.substring(READ_UP_TO.put(node, log.length())), EXPECTED.get(node))
                        .ifPresent(error -> found.add(node.logFile() + " has an error:\n" + error));
            }
        }
        if (!found.isEmpty()) {
            throw new AssertionError(String.join("\n", found));
        }
    }

    static Optional<String> firstError(String log, Pattern expected) {
        return ENTRY_START
                .splitAsStream(log)
                .filter(entry -> TROUBLE.matcher(entry).find())
                .filter(entry -> expected == null || !expected.matcher(entry).find())
                .map(entry -> entry.substring(0, Math.min(entry.length(), EXCERPT)))
                .findFirst();
    }
}
