package waypost.container.message;

import gov.nist.javax.sip.header.ContentLength;
import gov.nist.javax.sip.header.SIPHeader;
import gov.nist.javax.sip.header.SIPHeaderNamesCache;
import gov.nist.javax.sip.header.Via;
import gov.nist.javax.sip.message.SIPResponse;
import java.util.ListIterator;
import javax.sip.header.CSeqHeader;
import javax.sip.header.ContentLengthHeader;
import javax.sip.header.ContentTypeHeader;
import javax.sip.header.Header;
import javax.sip.header.ToHeader;
import org.jspecify.annotations.Nullable;
import waypost.sip.SipResponse;

/** A response as JAIN-SIP and the container read and edit it. Only what they ask for is converted. */
public final class JainResponse extends SIPResponse {
    private static final long serialVersionUID = 1L;

    private final transient HeaderViews<SipResponse> views;

    public JainResponse(SipResponse response) {
        views = new HeaderViews<>(response);
    }

    /** The response, with every edit so far. */
    public SipResponse message() {
        return views.message();
    }

    public HeaderViews<SipResponse> views() {
        return views;
    }

    /** The container reads the first two Vias, and throws on a malformed one. */
    public boolean hasReadableVias() {
        ListIterator<SIPHeader> vias = views.all("via");
        return vias.next() instanceof Via && (!vias.hasNext() || vias.next() instanceof Via);
    }

    @Override
    public int getStatusCode() {
        return views.unflushed().status();
    }

    @Override
    public void setStatusCode(int status) {
        views.replace(message().withStatus(status));
    }

    @Override
    public String getReasonPhrase() {
        return views.unflushed().reason();
    }

    @Override
    public void setReasonPhrase(String reason) {
        views.replace(message().withReason(reason));
    }

    @Override
    public Object clone() {
        return new JainResponse(message());
    }

    @Override
    public @Nullable ToHeader getTo() {
        return (ToHeader) views.first("to");
    }

    @Override
    public @Nullable Header getHeader(String name) {
        return views.first(SIPHeaderNamesCache.toLowerCase(name));
    }

    @Override
    protected @Nullable Header getHeaderLowerCase(String name) {
        return views.first(name);
    }

    @Override
    public ListIterator<SIPHeader> getHeaders(String name) {
        return views.all(name);
    }

    @Override
    public ListIterator<String> getHeaderNames() {
        return views.names();
    }

    @Override
    public void attachHeader(SIPHeader header, boolean replaces, boolean onTop) {
        // The superclass's constructor attaches one, and encoding writes the true length.
        if (!(header instanceof ContentLength)) {
            views.attach(header, replaces, onTop);
        }
    }

    @Override
    public void removeHeader(String name) {
        views.remove(name);
    }

    @Override
    public void removeHeader(String name, boolean fromTop) {
        views.removeOne(name, fromTop);
    }

    @Override
    public @Nullable Via getTopmostVia() {
        return (Via) views.first("via");
    }

    @Override
    public @Nullable CSeqHeader getCSeq() {
        return (CSeqHeader) views.first("cseq");
    }

    @Override
    public @Nullable CSeqHeader getCSeqHeader() {
        return getCSeq();
    }

    @Override
    public @Nullable ContentLengthHeader getContentLength() {
        return (ContentLengthHeader) views.first("content-length");
    }

    @Override
    public byte @Nullable [] getRawContent() {
        return views.body();
    }

    @Override
    public void setContent(Object content, ContentTypeHeader type) {
        views.setBody(content, type);
    }

    @Override
    public String toString() {
        return message().toString();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return this == other;
    }

    @Override
    public int hashCode() {
        return System.identityHashCode(this);
    }
}
