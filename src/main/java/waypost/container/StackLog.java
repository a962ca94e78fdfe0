package waypost.container;

import gov.nist.core.CommonLoggerLog4j;

/** JAIN-SIP's log, with errors only: its warnings concern its own transports and dialogs, which are not in use. */
public final class StackLog extends CommonLoggerLog4j {
    public StackLog() {
        super(org.apache.log4j.Logger.getLogger("gov.nist"));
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
