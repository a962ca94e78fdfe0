package waypost.sip;

/** A host as written (an IPv6 address keeps its brackets) and a port, or {@link #NO_PORT}. */
public record HostPort(String host, int port) {
    public static final int NO_PORT = -1;
    private static final int HIGHEST_PORT = 65_535;

    public static HostPort parse(String text) {
        int colon = text.indexOf(':', text.startsWith("[") ? Math.max(text.indexOf(']'), 0) : 0);
        String host = (colon < 0 ? text : text.substring(0, colon)).trim();
        if (!isHost(host)) {
            throw new SipSyntaxException("Bad host: " + SipText.excerpt(text));
        }
        if (colon < 0) {
            return new HostPort(host, NO_PORT);
        }
        long port = SipText.number(text.substring(colon + 1).trim(), "The port of " + SipText.excerpt(host));
        if (port > HIGHEST_PORT) {
            throw new SipSyntaxException("Bad port: " + SipText.excerpt(text));
        }
        return new HostPort(host, (int) port);
    }

    private static boolean isHost(String host) {
        int brackets = host.startsWith("[") && host.endsWith("]") ? 1 : 0;
        String marks = brackets == 1 ? ":." : "-._";
        for (int i = brackets; i < host.length() - brackets; i++) {
            char c = host.charAt(i);
            if (!SipText.isAlphanumeric(c) && marks.indexOf(c) < 0) {
                return false;
            }
        }
        return host.length() > 2 * brackets;
    }

    public int portOr(int fallback) {
        return port == NO_PORT ? fallback : port;
    }

    @Override
    public String toString() {
        return port == NO_PORT ? host : host + ":" + port;
    }
}
