package waypost.server.client;

import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import waypost.config.SettingsException;

/** The status command. */
@Command(name = "status")
public final class StatusCommand implements Callable<Integer> {
    @Override
    public Integer call() {
        throw new SettingsException("The status command is not built yet");
    }
}
