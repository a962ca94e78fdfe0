package waypost.media.bearer;

import java.util.List;

/**
 * What a policy server is asked to carry.
 *
 * @param isForked whether other early dialogs of the call keep their media too (TS 29.214 A.3)
 */
public record ServiceInformation(List<MediaComponent> components, boolean isForked) {}
