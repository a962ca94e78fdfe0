package stranger.calls;

import java.io.IOException;
import javax.servlet.ServletException;
import javax.servlet.sip.B2buaHelper;
import javax.servlet.sip.SipServlet;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipServletResponse;
import javax.servlet.sip.SipSession;

/** A back-to-back user agent, as JSR 289 12 describes one. */
public class Bridging extends SipServlet {
    @Override
    protected void doRequest(SipServletRequest request) throws ServletException, IOException {
        B2buaHelper helper = request.getB2buaHelper();
        SipSession session = request.getSession();
        if (request.isInitial()) {
            SipServletRequest onward = helper.createRequest(request, true, null);
            session.setAttribute("onward", onward);
            onward.send();
            return;
        }
        switch (request.getMethod()) {
            case "CANCEL" ->
                ((SipServletRequest) session.getAttribute("onward"))
                        .createCancel()
                        .send();
            case "ACK" ->
                ((SipServletResponse) session.getAttribute("answer"))
                        .createAck()
                        .send();
            case "PRACK" -> {
                ((SipServletResponse) session.getAttribute("answer"))
                        .createPrack()
                        .send();
                request.createResponse(200).send();
            }
            default ->
                Sip.withBodyOf(request, helper.createRequest(helper.getLinkedSession(session), request, null))
                        .send();
        }
    }

    @Override
    protected void doResponse(SipServletResponse response) throws ServletException, IOException {
        if ("PRACK".equals(response.getMethod()) || response.getStatus() == 487) {
            return;
        }
        SipServletRequest asked =
                response.getRequest().getB2buaHelper().getLinkedSipServletRequest(response.getRequest());
        SipServletResponse back = Sip.withBodyOf(response, asked.createResponse(response.getStatus()));
        if ("INVITE".equals(response.getMethod())) {
            asked.getSession().setAttribute("answer", response);
        }
        if (response.getHeader("RSeq") == null) {
            back.send();
        } else {
            back.sendReliably();
        }
    }
}
