package waypost.relay;

import java.util.regex.Pattern;
import waypost.proxy.RoleName;
import waypost.trace.PeerMessage;

/**
 * A command to the relay, or its reply, in the trace.
 *
 * @param content its SDP or its error, or empty
 */
record NgMessage(String command, String transaction, int status, String content) implements PeerMessage {

    private static final Pattern SDES_KEY = Pattern.compile("inline:\\S+");

    @Override
    public Outline outline() {
        return new Outline(
                "ng",
                status == 0 ? command : command + (status == 200 ? " ok" : " failed"),
                command,
                transaction,
                RoleName.PCSCF.title(),
                "");
    }

    @Override
    public String text() {
        return outline().label() + "\n\n" + SDES_KEY.matcher(content).replaceAll("inline:***");
    }

    /** None: a capture would show it over TCP, and with its keys. */
    @Override
    public byte[] wire() {
        return new byte[0];
    }

    @Override
    public int size() {
        return content.length() + 150;
    }
}
