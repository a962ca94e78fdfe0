package waypost.xml;

/** An attribute. Namespace declarations are not attributes. */
public record XmlAttribute(XmlName name, String value) {}
