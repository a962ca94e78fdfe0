package waypost.server.apps;

import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import javax.servlet.ServletException;
import org.apache.catalina.connector.Request;
import org.apache.catalina.connector.Response;
import org.apache.catalina.valves.ValveBase;
import org.apache.tomcat.util.http.MimeHeaders;
import org.apache.tomcat.util.http.ServerCookies;
import waypost.admin.access.AdminToken;

/**
 * Keeps the console's cookie and the admin token from applications. A browser sends a host's cookies to all its ports,
 * and some clients keep their Authorization through a redirect.
 */
final class ConsoleSecretsValve extends ValveBase {
    private static final String CONSOLE_COOKIE = "waypost-";

    private final AdminToken token;

    ConsoleSecretsValve(AdminToken token) {
        super(true);
        this.token = token;
    }

    @Override
    public void invoke(Request request, Response response) throws IOException, ServletException {
        MimeHeaders headers = request.getCoyoteRequest().getMimeHeaders();
        List<String> credentials = Collections.list(headers.values("Authorization"));
        if (credentials.stream().anyMatch(value -> token.matches(value.replaceFirst("^\\S+\\s+", "")))) {
            headers.removeHeader("Authorization");
        }
        String cookies = Collections.list(headers.values("Cookie")).stream()
                .flatMap(line -> Arrays.stream(line.split(";")))
                .map(String::strip)
                .filter(cookie -> !cookie.startsWith(CONSOLE_COOKIE))
                .collect(Collectors.joining("; "));
        headers.removeHeader("Cookie");
        if (!cookies.isEmpty()) {
            headers.addValue("Cookie").setString(cookies);
        }
        // Tomcat has parsed them already, in search of a session.
        ServerCookies parsed = request.getServerCookies();
        parsed.recycle();
        if (request.getContext() != null) {
            request.getContext().getCookieProcessor().parseCookieHeader(headers, parsed);
        }
        getNext().invoke(request, response);
    }
}
