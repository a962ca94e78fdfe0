package waypost.xml;

/** What an element can hold. */
public sealed interface XmlNode permits XmlElement, XmlNode.Text, XmlNode.Comment {

    /** Character data, with references resolved. */
    record Text(String value) implements XmlNode {}

    /** A comment, kept so that editing one part of a user's document loses no other. */
    record Comment(String value) implements XmlNode {}
}
