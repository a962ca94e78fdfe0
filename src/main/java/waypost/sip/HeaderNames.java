package waypost.sip;

/** Names of the headers that more than one package uses. */
public final class HeaderNames {
    public static final String ACCEPT = "Accept";
    public static final String ALLOW = "Allow";
    public static final String AUTHORIZATION = "Authorization";
    public static final String CALL_ID = "Call-ID";
    public static final String CONTACT = "Contact";
    public static final String CONTENT_ENCODING = "Content-Encoding";
    public static final String CONTENT_LENGTH = "Content-Length";
    public static final String CONTENT_TYPE = "Content-Type";
    public static final String CSEQ = "CSeq";
    public static final String EVENT = "Event";
    public static final String EXPIRES = "Expires";
    public static final String FROM = "From";
    public static final String MAX_FORWARDS = "Max-Forwards";
    public static final String MIN_EXPIRES = "Min-Expires";
    public static final String P_ASSERTED_IDENTITY = "P-Asserted-Identity";
    public static final String P_ASSOCIATED_URI = "P-Associated-URI";
    public static final String P_CALLED_PARTY_ID = "P-Called-Party-ID";
    public static final String P_CHARGING_VECTOR = "P-Charging-Vector";
    public static final String P_MEDIA_AUTHORIZATION = "P-Media-Authorization";
    public static final String P_PREFERRED_IDENTITY = "P-Preferred-Identity";
    public static final String P_SERVED_USER = "P-Served-User";
    public static final String P_VISITED_NETWORK_ID = "P-Visited-Network-ID";
    public static final String PATH = "Path";
    public static final String PRIVACY = "Privacy";
    public static final String PROXY_REQUIRE = "Proxy-Require";
    public static final String REASON = "Reason";
    public static final String RECORD_ROUTE = "Record-Route";
    public static final String REFER_TO = "Refer-To";
    public static final String REQUIRE = "Require";
    public static final String RETRY_AFTER = "Retry-After";
    public static final String ROUTE = "Route";
    public static final String SERVICE_ROUTE = "Service-Route";
    public static final String SESSION_EXPIRES = "Session-Expires";
    public static final String SUBSCRIPTION_STATE = "Subscription-State";
    public static final String SUPPORTED = "Supported";
    public static final String TO = "To";
    public static final String VIA = "Via";
    public static final String WARNING = "Warning";
    public static final String WWW_AUTHENTICATE = "WWW-Authenticate";

    private HeaderNames() {}

    /** The long name for a compact one (RFC 3261 7.3.3 and the IANA registry); other names are unchanged. */
    public static String expand(String name) {
        if (name.length() != 1) {
            return name;
        }
        return switch (Character.toLowerCase(name.charAt(0))) {
            case 'a' -> "Accept-Contact";
            case 'b' -> "Referred-By";
            case 'c' -> CONTENT_TYPE;
            case 'd' -> "Request-Disposition";
            case 'e' -> CONTENT_ENCODING;
            case 'f' -> FROM;
            case 'i' -> CALL_ID;
            case 'j' -> "Reject-Contact";
            case 'k' -> SUPPORTED;
            case 'l' -> CONTENT_LENGTH;
            case 'm' -> CONTACT;
            case 'o' -> EVENT;
            case 'r' -> REFER_TO;
            case 's' -> "Subject";
            case 't' -> TO;
            case 'u' -> "Allow-Events";
            case 'v' -> VIA;
            case 'x' -> SESSION_EXPIRES;
            case 'y' -> "Identity";
            default -> name;
        };
    }
}
