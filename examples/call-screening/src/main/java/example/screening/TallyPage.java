package example.screening;

import java.io.IOException;
import javax.servlet.annotation.WebServlet;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;

/** The HTTP side, which shares its ServletContext with the SIP side. */
@WebServlet("")
public class TallyPage extends HttpServlet {

    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
        Tally tally = (Tally) getServletContext().getAttribute(Tally.class.getName());
        response.setContentType("text/plain");
        response.getWriter().printf("Calls refused: %s, passed: %s, ended: %s%n", tally.refused, tally.passed, tally.ended);
    }
}
