package waypost.ifc;

import waypost.sip.Uri;

/**
 * Where a criterion sends a request.
 *
 * @param required whether the request fails when the server does (default handling SESSION_TERMINATED)
 * @param serviceInfo text for the body of a third-party REGISTER, or empty
 */
public record ApplicationServer(
        Uri uri, boolean required, String serviceInfo, boolean includesRequest, boolean includesResponse) {
    public ApplicationServer {
        if (!uri.isSip()) {
            throw new IllegalArgumentException("a server's name must be a SIP URI, not " + uri);
        }
    }

    public static ApplicationServer at(Uri uri, boolean required) {
        return new ApplicationServer(uri, required, "", false, false);
    }
}
