package waypost.presence;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import waypost.sip.Params;
import waypost.sip.SipRequest;
import waypost.xml.XmlElement;
import waypost.xml.XmlParser;

/**
 * The NOTIFY of a list, as tests read it.
 *
 * @param members for each URI, its state with any reason and document; empty when it has no instance
 */
record ListNotice(XmlElement list, Map<String, String> members) {

    static ListNotice next(Watching watching) {
        SipRequest notify = watching.notified("active");
        assertThat(notify.header("Require")).isEqualTo("eventlist");
        Params type = Params.parse(notify.header("Content-Type"));
        Map<String, String> parts = new HashMap<>();
        for (String part : notify.bodyText().split("--" + type.get("boundary"), -1)) {
            Matcher id = Pattern.compile("Content-ID: (<.*>)").matcher(part);
            if (id.find()) {
                parts.put(id.group(1), part.substring(part.indexOf("\r\n\r\n")).strip());
            }
        }
        XmlElement list = XmlParser.STANDARD.parse(parts.get(type.get("start")));
        Map<String, String> members = new LinkedHashMap<>();
        for (XmlElement resource : list.children("resource")) {
            XmlElement instance = resource.child("instance");
            members.put(
                    resource.attribute("uri"),
                    instance == null
                            ? ""
                            : Stream.of(
                                            instance.attribute("state"),
                                            instance.attribute("reason"),
                                            parts.get("<" + instance.attribute("cid") + ">"))
                                    .filter(Objects::nonNull)
                                    .collect(Collectors.joining(" ")));
        }
        return new ListNotice(list, members);
    }

    /** Such as {@code 0 full}. */
    String heading() {
        return list.attribute("version") + ("true".equals(list.attribute("fullState")) ? " full" : " partial");
    }
}
