package waypost.container.message;

import static java.nio.charset.StandardCharsets.UTF_8;

import gov.nist.javax.sip.header.ContentLength;
import gov.nist.javax.sip.header.SIPHeader;
import gov.nist.javax.sip.header.SIPHeaderList;
import gov.nist.javax.sip.header.SIPHeaderNamesCache;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.ListIterator;
import java.util.Objects;
import java.util.Set;
import javax.sip.header.ContentTypeHeader;
import org.jspecify.annotations.Nullable;
import waypost.sip.Header;
import waypost.sip.HeaderNames;
import waypost.sip.SipMessage;

/**
 * Shows a message's headers as JAIN-SIP's mutable objects, each made when it is first asked for. A change to one is
 * written back, and every other header keeps the bytes that it came with.
 */
public final class HeaderViews<M extends SipMessage<M>> {
    /** Headers whose comma-separated values JSR 289 gives one by one. */
    private static final Set<String> LISTS = Set.of(
            "via",
            "route",
            "record-route",
            "contact",
            "path",
            "service-route",
            "p-asserted-identity",
            "p-preferred-identity",
            "p-associated-uri",
            "accept",
            "accept-language",
            "allow",
            "allow-events",
            "reason",
            "require",
            "proxy-require",
            "supported",
            "unsupported");

    private static final class View {
        final String name;
        final int index;
        final SIPHeader header;
        String written;

        View(String name, int index, SIPHeader header) {
            this.name = name;
            this.index = index;
            this.header = header;
            this.written = header.getHeaderValue();
        }
    }

    private final List<View> views = new ArrayList<>(0);
    private M message;

    HeaderViews(M message) {
        this.message = message;
    }

    /** The message, with every edit so far. */
    M message() {
        for (View view : views) {
            String now = view.header.getHeaderValue();
            if (!now.equals(view.written)) {
                view.written = now;
                List<Header> values = new ArrayList<>(values(view.name));
                values.set(view.index, new Header(view.header.getName(), now));
                message = message.withLines(view.name, values);
            }
        }
        return message;
    }

    /** For what no view can change: the start line and the body. */
    M unflushed() {
        return message;
    }

    void replace(M changed) {
        views.clear();
        message = changed;
    }

    /** The values of a header as they were written. */
    public List<String> texts(String name) {
        if (HeaderNames.CONTENT_LENGTH.equalsIgnoreCase(name)) {
            return List.of(Integer.toString(message.body().length));
        }
        message();
        return values(SIPHeaderNamesCache.toLowerCase(name)).stream()
                .map(Header::value)
                .toList();
    }

    private List<Header> values(String lowerCaseName) {
        List<Header> lines = message.headers(lowerCaseName);
        for (Header line : lines) {
            if (line.value().indexOf(',') >= 0 && LISTS.contains(lowerCaseName)) {
                return message.values(lowerCaseName).stream()
                        .map(value -> new Header(line.name(), value))
                        .toList();
            }
        }
        return lines;
    }

    /** Null also if JAIN-SIP has no object for the value, since the container casts what it gets. */
    @Nullable
    SIPHeader first(String lowerCaseName) {
        if ("content-length".equals(lowerCaseName)) {
            return new ContentLength(message.body().length);
        }
        SIPHeader known = known(lowerCaseName, 0);
        return known != null || !message.has(lowerCaseName) ? known : view(lowerCaseName, values(lowerCaseName), 0);
    }

    private @Nullable SIPHeader known(String name, int index) {
        for (View view : views) {
            if (view.index == index && view.name.equals(name)) {
                return view.header;
            }
        }
        return null;
    }

    private @Nullable SIPHeader view(String name, List<Header> values, int index) {
        SIPHeader header = known(name, index);
        if (header == null && index < values.size()) {
            header = JainHeaders.of(name, values.get(index), message);
            if (header != null) {
                views.add(new View(name, index, header));
            }
        }
        return header;
    }

    ListIterator<SIPHeader> all(String headerName) {
        String name = SIPHeaderNamesCache.toLowerCase(headerName);
        List<Header> values = values(name);
        return new AbstractList<SIPHeader>() {
            @Override
            public SIPHeader get(int index) {
                return Objects.requireNonNullElseGet(
                        view(name, values, index), () -> JainHeaders.asText(values.get(index)));
            }

            @Override
            public int size() {
                return values.size();
            }
        }.listIterator();
    }

    ListIterator<String> names() {
        return message.headers().stream().map(Header::name).distinct().toList().listIterator();
    }

    void attach(SIPHeader header, boolean replaces, boolean onTop) {
        String name = header.getName();
        if (replaces || HeaderNames.CONTENT_TYPE.equalsIgnoreCase(name)) {
            remove(name);
        }
        if (header instanceof SIPHeaderList<?> list) {
            list.forEach(each -> attach(each, false, onTop));
            return;
        }
        M edited = editing(name);
        String value = header.getHeaderValue();
        message = onTop ? edited.push(new Header(name, value)) : edited.append(name, value);
    }

    void remove(String name) {
        message = editing(name).without(name);
    }

    void removeOne(String name, boolean fromTop) {
        M edited = editing(name);
        List<Header> values = values(SIPHeaderNamesCache.toLowerCase(name));
        if (!values.isEmpty()) {
            message = edited.withLines(
                    name, fromTop ? values.subList(1, values.size()) : values.subList(0, values.size() - 1));
        }
    }

    private M editing(String name) {
        if (views.stream().anyMatch(view -> view.name.equalsIgnoreCase(name))) {
            message();
            views.removeIf(view -> view.name.equalsIgnoreCase(name));
        }
        return message;
    }

    byte @Nullable [] body() {
        return message.hasBody() ? message.body() : null;
    }

    void setBody(Object content, ContentTypeHeader type) {
        attach((SIPHeader) type, true, false);
        message = message.withBody(
                content instanceof byte[] bytes ? bytes : content.toString().getBytes(UTF_8));
    }
}
