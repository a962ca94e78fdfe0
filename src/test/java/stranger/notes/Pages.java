package stranger.notes;

import java.io.IOException;
import java.net.URL;
import java.util.Arrays;
import java.util.Collections;
import javax.annotation.Resource;
import javax.naming.InitialContext;
import javax.naming.NamingException;
import javax.servlet.ServletException;
import javax.servlet.annotation.WebServlet;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import javax.servlet.sip.ConvergedHttpSession;
import javax.servlet.sip.SipApplicationSession;
import javax.servlet.sip.SipFactory;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipSessionsUtil;

/** The web side. */
@WebServlet("/do/*")
public class Pages extends HttpServlet {
    @Resource
    private SipSessionsUtil sessions;

    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response)
            throws ServletException, IOException {
        Object text = switch (request.getPathInfo()) {
            case "/link" ->
                sessions.getApplicationSessionByKey(request.getParameter("user"), false)
                        .encodeURL(new URL(request.getRequestURL().toString().replace("link", "notes")));
            case "/notes" -> sessionOf(request).getAttribute("notes");
            case "/call" -> call(sessionOf(request), request.getParameter("user"), request.getParameter("for"));
            case "/headers" ->
                Collections.list(request.getHeaders("Cookie")) + " " + request.getHeader("Authorization") + " "
                        + Arrays.stream(request.getCookies())
                                .map(cookie -> cookie.getName())
                                .toList();
            case "/threads" -> Thread.getAllStackTraces().keySet();
            case "/server-sees" -> HttpServlet.class.getClassLoader().getResource(request.getParameter("name")) != null;
            default -> getClass().getClassLoader().getResource(request.getParameter("name")) != null;
        };
        response.getWriter().print(text);
    }

    private static SipApplicationSession sessionOf(HttpServletRequest request) {
        return ((ConvergedHttpSession) request.getSession()).getApplicationSession();
    }

    private static String call(SipApplicationSession session, String user, String caller)
            throws ServletException, IOException {
        try {
            SipFactory factory = InitialContext.doLookup("java:comp/env/sip/notes/SipFactory");
            SipServletRequest invite = factory.createRequest(session, "INVITE", "sip:notes@ims.test", user);
            if (caller != null) {
                invite.pushRoute(factory.createAddress("<sip:ims.test;lr;orig>"));
                invite.setHeader("P-Asserted-Identity", "<" + caller + ">");
            }
            invite.send();
            return invite.getCallId();
        } catch (NamingException e) {
            throw new ServletException(e);
        }
    }
}
