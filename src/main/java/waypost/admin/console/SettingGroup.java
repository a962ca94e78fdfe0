package waypost.admin.console;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;

/** The settings whose keys start alike. */
record SettingGroup(String name, List<SettingLine> settings) {
    static List<SettingGroup> matching(List<SettingLine> all, String text, boolean onlyGiven) {
        return all.stream()
                .filter(line -> line.mentions(text) && (line.given() || !onlyGiven))
                .collect(Collectors.groupingBy(SettingLine::group, LinkedHashMap::new, Collectors.toList()))
                .entrySet()
                .stream()
                .map(group -> new SettingGroup(group.getKey(), group.getValue()))
                .toList();
    }
}
