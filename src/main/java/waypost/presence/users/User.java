package waypost.presence.users;

import java.util.List;

/**
 * Someone whose presence this server keeps.
 *
 * @param key the identity under which everything of theirs is stored
 * @param identities all the identities that are theirs
 */
public record User(String key, List<String> identities) {}
