package waypost.server.apps.container;

import gov.nist.core.CommonLoggerLog4j;
import org.apache.log4j.Logger;

/** JAIN-SIP's log, which it makes by name. Its warnings are about TLS and TCP, which are not in use. */
public final class QuietStackLog extends CommonLoggerLog4j {
    public QuietStackLog() {
        super(Logger.getLogger("gov.nist"));
    }

    @Override
    public boolean isLoggingEnabled(int level) {
        return level <= TRACE_ERROR;
    }

    @Override
    public void logWarning(String warning) {
        logDebug(warning);
    }
}
