package waypost.sip;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An immutable SIP message. Header names ignore case. Content-Length is not held: encoding writes it from the body.
 * Accessors throw {@link SipSyntaxException} when what they read is missing or malformed.
 *
 * @param <M> the message's own type, which every edit returns
 */
public abstract sealed class SipMessage<M extends SipMessage<M>> permits SipRequest, SipResponse {
    static final byte[] NO_BODY = new byte[0];

    final Header[] lines;
    final byte[] content;

    SipMessage(Header[] lines, byte[] content) {
        this.lines = lines;
        this.content = content;
    }

    abstract M copy(Header[] newLines, byte[] newContent);

    public abstract String startLine();

    public List<Header> headers() {
        return Collections.unmodifiableList(Arrays.asList(lines));
    }

    /** Every line of a header, unsplit: right for Authorization and others whose values hold commas. */
    public List<Header> headers(String name) {
        List<Header> found = new ArrayList<>(4);
        int key = Header.keyOf(name);
        for (Header line : lines) {
            if (line.is(name, key)) {
                found.add(line);
            }
        }
        return found;
    }

    public boolean has(String name) {
        return indexOf(name) >= 0;
    }

    /** The value of a header's first line. */
    public @Nullable String header(String name) {
        int index = indexOf(name);
        return index < 0 ? null : lines[index].value();
    }

    /** Every comma-separated value of a header, over all its lines. */
    public List<String> values(String name) {
        List<String> values = new ArrayList<>(4);
        int key = Header.keyOf(name);
        for (Header line : lines) {
            if (line.is(name, key)) {
                SipText.split(line.value(), ',', values);
            }
        }
        return values;
    }

    /** Whether a list of tokens, such as Supported or Require, holds this one. */
    public boolean lists(String name, String token) {
        return has(name) && values(name).stream().anyMatch(token::equalsIgnoreCase);
    }

    /** Every address of a header such as Route or Contact. {@code Contact: *} is not an address. */
    public List<NameAddress> addresses(String name) {
        List<NameAddress> addresses = new ArrayList<>(4);
        int key = Header.keyOf(name);
        for (Header line : lines) {
            if (line.is(name, key)) {
                addAddresses(line, addresses);
            }
        }
        return addresses;
    }

    private static void addAddresses(Header line, List<NameAddress> addresses) {
        List<String> values = SipText.split(line.value(), ',');
        if (values.size() == 1) {
            addresses.add(line.address());
        } else {
            values.forEach(value -> addresses.add(new Header(line.name(), value).address()));
        }
    }

    /** The first address of a header. */
    public @Nullable NameAddress address(String name) {
        int index = indexOf(name);
        if (index >= 0
                && lines[index].value().indexOf(',') < 0
                && !lines[index].value().isEmpty()) {
            return lines[index].address();
        }
        List<NameAddress> all = index < 0 ? List.of() : addresses(name);
        return all.isEmpty() ? null : all.get(0);
    }

    public String callId() {
        return required(HeaderNames.CALL_ID).value();
    }

    public NameAddress from() {
        return required(HeaderNames.FROM).address();
    }

    public NameAddress to() {
        return required(HeaderNames.TO).address();
    }

    /** The From tag, or empty. */
    public String fromTag() {
        return Objects.requireNonNullElse(from().param("tag"), "");
    }

    /** The To tag, or empty. */
    public String toTag() {
        return Objects.requireNonNullElse(to().param("tag"), "");
    }

    public CSeq cseq() {
        return required(HeaderNames.CSEQ).parsedAs(CSeq.class, CSeq::parse);
    }

    public Via topVia() {
        return required(HeaderNames.VIA).parsedAs(Via.class, Via::parse);
    }

    /** The request's method, or that of the request which a response answers. */
    public abstract String method();

    public boolean is(String wantedMethod) {
        return method().equals(wantedMethod);
    }

    public boolean hasBody() {
        return content.length > 0;
    }

    public byte[] body() {
        return content.clone();
    }

    public String bodyText() {
        return bodyText(UTF_8);
    }

    public String bodyText(Charset charset) {
        return new String(content, charset);
    }

    /** Content-Type in lower case and without parameters, or empty. */
    public String mediaType() {
        String type = Objects.requireNonNullElse(header(HeaderNames.CONTENT_TYPE), "");
        int semicolon = type.indexOf(';');
        return (semicolon < 0 ? type : type.substring(0, semicolon)).trim().toLowerCase(Locale.ROOT);
    }

    /** Sets a header to one value, in place of any it had. */
    public M with(String name, String value) {
        return withLines(name, List.of(new Header(name, value)));
    }

    /** Sets a header to one line for each value; an empty list removes it. */
    public M withValues(String name, List<String> values) {
        List<Header> replacement = new ArrayList<>(values.size());
        values.forEach(value -> replacement.add(new Header(name, value)));
        return withLines(name, replacement);
    }

    public M withAddresses(String name, List<NameAddress> addresses) {
        List<Header> replacement = new ArrayList<>(addresses.size());
        addresses.forEach(address -> replacement.add(Header.of(name, address)));
        return withLines(name, replacement);
    }

    /** Puts these lines where the header stood, or at the end. */
    public M withLines(String name, List<Header> replacement) {
        int first = indexOf(name);
        if (first < 0 && replacement.isEmpty()) {
            return copy(lines, content);
        }
        int place = first < 0 ? lines.length : first;
        int key = Header.keyOf(name);
        if (standAt(place, replacement) && count(name, key, place) == replacement.size()) {
            return copy(lines, content);
        }
        Header[] edited = Arrays.copyOf(lines, lines.length - count(name, key, place) + replacement.size());
        int size = place;
        for (int i = 0; i < replacement.size(); i++) {
            edited[size++] = replacement.get(i);
        }
        for (int i = place; i < lines.length; i++) {
            if (!lines[i].is(name, key)) {
                edited[size++] = lines[i];
            }
        }
        return copy(edited, content);
    }

    private boolean standAt(int place, List<Header> wanted) {
        for (int i = 0; i < wanted.size(); i++) {
            if (place + i == lines.length || !lines[place + i].isSpelledAs(wanted.get(i))) {
                return false;
            }
        }
        return true;
    }

    int count(String name, int key, int from) {
        int count = 0;
        for (int i = from; i < lines.length; i++) {
            count += lines[i].is(name, key) ? 1 : 0;
        }
        return count;
    }

    public M without(String name) {
        return has(name) ? withLines(name, List.of()) : copy(lines, content);
    }

    /** Adds a line after all others. */
    public M append(String name, String value) {
        return inserted(lines.length, new Header(name, value));
    }

    /** Adds a line above the header's others, as a proxy does with Via, Route, Record-Route and Path. */
    public M push(Header line) {
        int first = indexOf(line.name());
        return inserted(first >= 0 ? first : line.is(HeaderNames.VIA) ? 0 : afterLeadingVias(), line);
    }

    public M push(String name, Uri uri) {
        return push(Header.of(name, NameAddress.of(uri)));
    }

    public M withTopVia(Via via) {
        Header[] edited = lines.clone();
        edited[indexOf(HeaderNames.VIA)] = Header.of(via);
        return copy(edited, content);
    }

    /** Removes a header's first value. */
    public M pop(String name) {
        int first = indexOf(name);
        if (first < 0) {
            return copy(lines, content);
        }
        String value = lines[first].value();
        if (value.indexOf(',') >= 0) {
            List<String> all = values(name);
            return withValues(name, all.subList(Math.min(1, all.size()), all.size()));
        }
        Header[] edited = Arrays.copyOf(lines, lines.length - 1);
        System.arraycopy(lines, first + 1, edited, first, edited.length - first);
        return copy(edited, content);
    }

    /** Replaces the body and keeps Content-Type. */
    public M withBody(byte[] body) {
        return copy(lines, body.clone());
    }

    public M withBody(String contentType, byte[] body) {
        return with(HeaderNames.CONTENT_TYPE, contentType).withBody(body);
    }

    /** About how many bytes the encoded message takes; cheaper than encoding it. */
    public int size() {
        int size = content.length + 100;
        for (Header line : lines) {
            size += line.length() + 4;
        }
        return size;
    }

    public byte[] encode() {
        return MessageEncoder.encode(this);
    }

    @Override
    public String toString() {
        return new String(encode(), UTF_8);
    }

    private M inserted(int index, Header line) {
        Header[] edited = Arrays.copyOf(lines, lines.length + 1);
        System.arraycopy(lines, index, edited, index + 1, lines.length - index);
        edited[index] = line;
        return copy(edited, content);
    }

    private int afterLeadingVias() {
        int index = 0;
        while (index < lines.length && lines[index].is(HeaderNames.VIA)) {
            index++;
        }
        return index;
    }

    private Header required(String name) {
        int index = indexOf(name);
        if (index < 0) {
            throw new SipSyntaxException("No " + name + " header");
        }
        return lines[index];
    }

    private int indexOf(String name) {
        int key = Header.keyOf(name);
        for (int i = 0; i < lines.length; i++) {
            if (lines[i].is(name, key)) {
                return i;
            }
        }
        return -1;
    }
}
