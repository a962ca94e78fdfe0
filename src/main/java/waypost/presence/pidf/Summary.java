package waypost.presence.pidf;

import static waypost.presence.pidf.Pidf.DATA_MODEL;
import static waypost.presence.pidf.Pidf.NAMESPACE;
import static waypost.presence.pidf.Pidf.RPID;

import java.util.List;
import java.util.stream.Stream;
import waypost.xml.XmlElement;

/**
 * A merged document in a few words.
 *
 * @param status {@code open} if any device is, else {@code closed}, or {@code unknown} if none says
 * @param sphere where the user is, such as {@code work}; empty unless all devices that say agree (RFC 5025 3.1.2)
 */
public record Summary(String status, List<String> activities, String note, String sphere) {

    public static Summary of(XmlElement presence) {
        List<String> basics =
                all(presence, NAMESPACE, "basic").map(XmlElement::text).toList();
        List<String> spheres = all(presence, RPID, "sphere")
                .map(sphere -> sphere.children().isEmpty()
                        ? sphere.text()
                        : sphere.children().get(0).localName())
                .distinct()
                .toList();
        return new Summary(
                basics.contains("open") ? "open" : basics.isEmpty() ? "unknown" : "closed",
                all(presence, RPID, "activities")
                        .flatMap(activities -> activities.children().stream())
                        .filter(activity -> !activity.is(RPID, "note"))
                        .map(activity -> activity.is(RPID, "other") ? activity.text() : activity.localName())
                        .distinct()
                        .toList(),
                Stream.concat(all(presence, DATA_MODEL, "note"), all(presence, NAMESPACE, "note"))
                        .map(XmlElement::text)
                        .findFirst()
                        .orElse(""),
                spheres.size() == 1 ? spheres.get(0) : "");
    }

    private static Stream<XmlElement> all(XmlElement within, String namespace, String name) {
        return within.is(namespace, name)
                ? Stream.of(within)
                : within.children().stream().flatMap(child -> all(child, namespace, name));
    }
}
