package waypost.sms.users;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import waypost.sip.HeaderNames;
import waypost.sip.MalformedMessageException;
import waypost.sip.MessageParser;
import waypost.sip.NameAddress;
import waypost.sip.SipMessage;
import waypost.sip.SipRequest;
import waypost.sip.SipSyntaxException;
import waypost.sip.Uri;

/**
 * What a third-party REGISTER says of its user (TS 24.229 5.4.1.7A). Its body may hold the phone's REGISTER, the 200 to
 * that, both or neither.
 *
 * @param identities the implicit registration set if the 200 is there, else the registered identity
 */
public record ThirdPartyRegistration(List<Uri> identities, Devices devices) {
    private static final Pattern REQUEST = Pattern.compile("^REGISTER ", Pattern.MULTILINE);
    private static final Pattern RESPONSE = Pattern.compile("^SIP/2\\.0 200 ", Pattern.MULTILINE);
    private static final String END_OF_HEADERS = "\r\n\r\n";
    private static final int MOST_IDENTITIES = 100;

    public static ThirdPartyRegistration of(SipRequest register) {
        String body = register.bodyText(ISO_8859_1);
        Optional<SipMessage<?>> response = embedded(body, RESPONSE);
        List<NameAddress> own =
                embedded(body, REQUEST).map(ThirdPartyRegistration::contacts).orElse(List.of());
        // The 200 lists every device, but some registrars leave the feature tags out of it.
        List<NameAddress> contacts = response.map(ThirdPartyRegistration::contacts).orElse(own).stream()
                .map(listed -> own.stream()
                        .filter(given -> given.uri().equals(listed.uri()))
                        .findFirst()
                        .orElse(listed))
                .toList();
        List<Uri> associated = response.stream()
                .flatMap(ok -> ok.addresses(HeaderNames.P_ASSOCIATED_URI).stream())
                .map(NameAddress::uri)
                .limit(MOST_IDENTITIES)
                .toList();
        return new ThirdPartyRegistration(
                associated.isEmpty() ? List.of(register.to().uri()) : associated, Devices.of(contacts));
    }

    private static List<NameAddress> contacts(SipMessage<?> message) {
        return message.addresses(HeaderNames.CONTACT).stream()
                .filter(contact -> !"0".equals(contact.param("expires")))
                .toList();
    }

    /** The headers of a message in the body, whether that is message/sip or multipart. */
    private static Optional<SipMessage<?>> embedded(String body, Pattern startLine) {
        Matcher start = startLine.matcher(body);
        if (!start.find()) {
            return Optional.empty();
        }
        int end = body.indexOf(END_OF_HEADERS, start.start());
        String headers = (end < 0 ? body.substring(start.start()).stripTrailing() : body.substring(start.start(), end))
                .replaceAll("(?i)\r\n(content-length|l) *:.*", "");
        try {
            return Optional.of(MessageParser.parse((headers + END_OF_HEADERS).getBytes(ISO_8859_1)));
        } catch (MalformedMessageException e) {
            throw new SipSyntaxException("The message in the body: " + e.getMessage());
        }
    }
}
