package waypost.container;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import javax.servlet.ServletException;
import javax.servlet.sip.SipServletMessage;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipServletResponse;
import waypost.scscf.ScscfServlet;

/** An S-CSCF as someone might extend it, by JSR 289 alone. It prints what it sees, for {@link ServletChainIT}. */
public class WatchedScscfServlet extends ScscfServlet {
    static final String MARK = "SEEN ";

    private static final long serialVersionUID = 1L;

    @Override
    protected void doRequest(SipServletRequest request) throws ServletException, IOException {
        print(request, request.getMethod() + " " + request.getRequestURI() + " initial=" + request.isInitial());
        super.doRequest(request);
    }

    @Override
    protected void doMessage(SipServletRequest request) {
        try {
            switch (String.valueOf(request.getHeader("Subject"))) {
                case "answer" -> request.createResponse(202, "Taken Here").send();
                case "proxy" -> {
                    request.removeHeader("Subject");
                    request.getProxy()
                            .proxyTo(request.getAddressHeader("Reply-To").getURI());
                }
                default -> {
                    request.getFrom().setDisplayName("Edited");
                    request.setHeader("X-Seen-By", "servlet");
                    request.setContent("rewritten", "text/plain");
                    doOtherRequest(request);
                }
            }
        } catch (IOException | ServletException e) {
            throw new IllegalStateException(e);
        }
    }

    @Override
    protected void doResponse(SipServletResponse response) throws IOException {
        print(response, response.getStatus() + " " + response.getRequest().getMethod());
        response.setHeader("X-Seen-By", "servlet");
    }

    private static void print(SipServletMessage message, String start) throws IOException {
        List<String> lines = new ArrayList<>(List.of(start));
        message.getHeaderNames()
                .forEachRemaining(
                        name -> message.getHeaders(name).forEachRemaining(value -> lines.add(name + ": " + value)));
        lines.add("tag=" + message.getFrom().getParameter("tag"));
        lines.add("session=" + message.getSession().getCallId());
        lines.add(message.getRawContent() == null ? "" : new String(message.getRawContent(), UTF_8));
        System.out.println(MARK + message.getCallId().hashCode() + " "
                + Base64.getEncoder().encodeToString(String.join("\n", lines).getBytes(UTF_8)));
    }
}
