package waypost.presence.lists;

/**
 * A member of a list.
 *
 * @param uri as the list spells it, which is how its owner's phone knows it
 * @param name empty if it has none
 */
record Entry(String uri, String name) {}
