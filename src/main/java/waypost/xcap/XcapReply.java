package waypost.xcap;

/** An HTTP response. The ETag and the media type are empty where there is none. */
record XcapReply(int status, String etag, String mediaType, String body) {

    static XcapReply empty(int status, String etag) {
        return new XcapReply(status, etag, "", "");
    }
}
