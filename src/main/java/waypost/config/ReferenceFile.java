package waypost.config;

import java.util.List;

/** Writes {@code conf/waypost.yaml}: every setting with its description and default. */
public final class ReferenceFile {
    private static final int WIDTH = 110;
    private static final String HEADING = """
            # Every setting, with its default. `bin/waypost settings` prints this file.
            # Give your own file to `bin/waypost run --config FILE`, with only the keys that you change. Keys may be
            # dotted, as here, or nested. `--set sip.port=5070` and WAYPOST_SIP_PORT=5070 override a file.
            """;

    private ReferenceFile() {}

    public static String of(Catalog catalog) {
        StringBuilder text = new StringBuilder(HEADING);
        for (Setting<?> setting : catalog.all()) {
            text.append('\n').append(comment(setting.description()));
            List<String> items = Settings.items(setting, setting.fallback()).stream()
                    .map(ReferenceFile::scalar)
                    .toList();
            text.append(setting.key())
                    .append(": ")
                    .append(setting.isList() ? items : items.get(0))
                    .append('\n');
        }
        return text.toString();
    }

    private static String scalar(String value) {
        return value.matches("[\\w./-]+") ? value : "'" + value.replace("'", "''") + "'";
    }

    private static String comment(String description) {
        StringBuilder text = new StringBuilder("#");
        int lineStart = 0;
        for (String word : description.strip().split("\\s+", -1)) {
            if (text.length() - lineStart + word.length() >= WIDTH) {
                lineStart = text.length() + 1;
                text.append("\n#");
            }
            text.append(' ').append(word);
        }
        return text.append('\n').toString();
    }
}
