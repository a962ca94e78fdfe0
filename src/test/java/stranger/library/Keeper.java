package stranger.library;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Objects;
import javax.annotation.Resource;
import javax.servlet.sip.ServletTimer;
import javax.servlet.sip.SipApplicationSession;
import javax.servlet.sip.SipServlet;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipServletResponse;
import javax.servlet.sip.TimerListener;
import javax.servlet.sip.TimerService;
import javax.servlet.sip.annotation.SipListener;

/** Adds a message to its sender's notes, and answers from a timer with all of them. */
@javax.servlet.sip.annotation.SipServlet(name = "keeper")
@SipListener
public class Keeper extends SipServlet implements TimerListener {
    @Resource
    private TimerService timers;

    @Override
    protected void doMessage(SipServletRequest message) throws IOException {
        SipApplicationSession user = message.getApplicationSession();
        user.setInvalidateWhenReady(false);
        user.setAttribute("notes", Objects.toString(user.getAttribute("notes"), "") + message.getContent());
        user.setAttribute("unanswered", message);
        timers.createTimer(user, 10, false, null);
    }

    @Override
    public void timeout(ServletTimer timer) {
        SipApplicationSession user = timer.getApplicationSession();
        SipServletResponse answer = ((SipServletRequest) user.getAttribute("unanswered")).createResponse(200);
        answer.setHeader("X-Notes", (String) user.getAttribute("notes"));
        answer.setHeader("X-Minutes", "" + Math.round((user.getExpirationTime() - System.currentTimeMillis()) / 6e4));
        answer.setHeader("X-Started", (String) getServletContext().getAttribute("started"));
        try {
            answer.send();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
