package waypost.xcap;

import waypost.xml.XmlElement;

/** A stored document, as its user wrote it. */
public record Document(String auid, String name, String etag, String body) {

    public XmlElement parse() {
        return Documents.STORED.parse(body);
    }
}
