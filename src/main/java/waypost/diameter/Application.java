package waypost.diameter;

import java.util.List;
import java.util.Map;

/**
 * A vendor's Diameter application, such as Cx.
 *
 * @param avps all that its requests may carry with the M bit, beyond those of {@link Base}. Any other is refused
 * @param results the names of its Experimental-Result-Codes
 * @param common what each of its messages carries after Session-Id
 */
public record Application(
        int id,
        int vendor,
        String name,
        List<Command> commands,
        List<AvpType> avps,
        Map<Integer, String> results,
        List<Avp> common) {}
