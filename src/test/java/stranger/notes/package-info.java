/** A converged application with no descriptor, which keeps each user's messages. */
@SipApplication(name = "notes", mainServlet = "Front", sessionTimeout = 7)
package stranger.notes;

import javax.servlet.sip.annotation.SipApplication;
