package waypost.server.client;

import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import waypost.config.SettingsException;

/** The trace command. */
@Command(name = "trace")
public final class TraceCommand implements Callable<Integer> {
    @Override
    public Integer call() {
        throw new SettingsException("The trace command is not built yet");
    }
}
