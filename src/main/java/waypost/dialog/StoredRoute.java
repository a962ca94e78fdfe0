package waypost.dialog;

import java.util.List;

/**
 * What a served party's request would have carried, had it followed its dialog's route.
 *
 * @param beyond the Route values after the role's own
 */
public record StoredRoute(Seal seal, List<String> beyond) {}
