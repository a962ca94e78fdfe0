package waypost.container.message;

import gov.nist.javax.sip.address.GenericURI;
import gov.nist.javax.sip.header.CSeq;
import gov.nist.javax.sip.header.CallID;
import gov.nist.javax.sip.header.ContentLength;
import gov.nist.javax.sip.header.From;
import gov.nist.javax.sip.header.MaxForwards;
import gov.nist.javax.sip.header.RequestLine;
import gov.nist.javax.sip.header.SIPHeader;
import gov.nist.javax.sip.header.SIPHeaderNamesCache;
import gov.nist.javax.sip.header.Via;
import gov.nist.javax.sip.message.SIPRequest;
import java.util.List;
import java.util.ListIterator;
import java.util.Locale;
import javax.sip.address.URI;
import javax.sip.header.CSeqHeader;
import javax.sip.header.CallIdHeader;
import javax.sip.header.ContentLengthHeader;
import javax.sip.header.ContentTypeHeader;
import javax.sip.header.FromHeader;
import javax.sip.header.Header;
import org.jspecify.annotations.Nullable;
import waypost.sip.Methods;
import waypost.sip.SipRequest;
import waypost.sip.Uri;

/** A request as JAIN-SIP and the container read and edit it. Only what they ask for is converted, and a clone is free. */
public final class JainRequest extends SIPRequest {
    private static final long serialVersionUID = 1L;

    private final transient HeaderViews<SipRequest> views;
    private @Nullable String transactionId;
    private @Nullable URI uri;
    private String writtenUri = "";

    public JainRequest(SipRequest request) {
        views = new HeaderViews<>(request);
    }

    /** The request, with every edit so far. */
    public SipRequest message() {
        SipRequest request = views.message();
        String now = uri == null ? writtenUri : uri.toString();
        if (!now.equals(writtenUri)) {
            writtenUri = now;
            request = request.withUri(Uri.parse(now));
            views.replace(request);
        }
        return request;
    }

    public void replace(SipRequest changed) {
        views.replace(changed);
        uri = null;
    }

    public HeaderViews<SipRequest> views() {
        return views;
    }

    /** Keys its transaction by more than the branch, which its sender chose. */
    public void identifyAs(String id) {
        transactionId = id;
    }

    /** JAIN-SIP builds the ACK of a failure from these fields, in a method that is final. */
    public void prepareForAck() {
        requestLine = new RequestLine((GenericURI) getRequestURI(), getMethod());
        callIdHeader = (CallID) getCallIdHeader();
        fromHeader = (From) getFromHeader();
        cSeqHeader = (CSeq) getCSeq();
        maxForwardsHeader = (MaxForwards) views.first("max-forwards");
    }

    @Override
    public String getTransactionId() {
        if (transactionId == null) {
            String branch = views.unflushed().topVia().branch().toLowerCase(Locale.ROOT);
            transactionId = Methods.CANCEL.equals(getMethod()) ? branch + ":cancel" : branch;
        }
        return transactionId;
    }

    @Override
    public String getMergeId() {
        // A proxy does not look for merged requests, but the stack builds this for every transaction.
        return "";
    }

    @Override
    public String getMethod() {
        return views.unflushed().method();
    }

    @Override
    public URI getRequestURI() {
        if (uri == null) {
            uri = JainHeaders.uri(views.unflushed().uri());
            writtenUri = uri.toString();
        }
        return uri;
    }

    @Override
    public void setRequestURI(URI changed) {
        uri = changed;
        writtenUri = "";
    }

    @Override
    public JainRequest createCancelRequest() {
        return new JainRequest(message().cancel(List.of()));
    }

    @Override
    public Object clone() {
        return new JainRequest(message());
    }

    @Override
    public @Nullable FromHeader getFromHeader() {
        return (FromHeader) views.first("from");
    }

    @Override
    public String getFromTag() {
        return views.unflushed().fromTag();
    }

    @Override
    public @Nullable CallIdHeader getCallIdHeader() {
        return (CallIdHeader) views.first("call-id");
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
