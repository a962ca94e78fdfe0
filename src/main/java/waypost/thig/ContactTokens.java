package waypost.thig;

import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import waypost.keys.SivCipher;
import waypost.sip.HeaderNames;
import waypost.sip.NameAddress;
import waypost.sip.SipMessage;
import waypost.sip.Uri;

/** Stands the THIG's own address in for a Contact, with the real one in a token. Feature tags stay as they are. */
final class ContactTokens {
    private static final String PARAMETER = "target";

    private final TokenCipher cipher;
    private final Inside inside;
    private final Uri base;

    ContactTokens(TokenCipher cipher, Inside inside) {
        this.cipher = cipher;
        this.inside = inside;
        base = inside.door().withoutParam("lr");
    }

    /** Replaces every Contact of a message that crosses in this direction. */
    <M extends SipMessage<M>> M hideAll(M message, Direction direction) {
        return hide(message, direction, uri -> true);
    }

    /** Replaces the Contacts that name inner nodes, as a presence server's does. */
    <M extends SipMessage<M>> M hideInner(M message) {
        return hide(message, Direction.OUTWARD, uri -> inside.holds(uri) && !isToken(uri));
    }

    boolean isToken(Uri uri) {
        return uri.params().has(PARAMETER) && inside.isDoor(uri);
    }

    /** The real target of a request that crosses in this direction, to a Contact that crossed in the other. */
    Uri restore(Uri target, Direction direction) {
        String token = Objects.requireNonNullElse(target.param(PARAMETER), "");
        return Uri.parse(cipher.require(token, scope(direction.opposite()), "the Request-URI"));
    }

    /** The same for a URI that need not be such a Contact. */
    Uri restoreIfHidden(Uri uri, Direction direction) {
        String token = uri.param(PARAMETER);
        SivCipher.Opened opened = token == null ? null : cipher.open(token, scope(direction.opposite()));
        return opened == null ? uri : Uri.parse(opened.text());
    }

    private <M extends SipMessage<M>> M hide(M message, Direction direction, Predicate<Uri> which) {
        if (!message.has(HeaderNames.CONTACT)) {
            return message;
        }
        List<NameAddress> contacts = message.addresses(HeaderNames.CONTACT);
        boolean changed = false;
        for (int i = 0; i < contacts.size(); i++) {
            Uri uri = contacts.get(i).uri();
            if (which.test(uri)) {
                contacts.set(
                        i,
                        contacts.get(i)
                                .withUri(base.withParam(PARAMETER, cipher.seal(uri.toString(), scope(direction)))));
                changed = true;
            }
        }
        return changed ? message.withAddresses(HeaderNames.CONTACT, contacts) : message;
    }

    private static String scope(Direction crossed) {
        return "contact " + crossed;
    }
}
