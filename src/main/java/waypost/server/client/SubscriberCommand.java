package waypost.server.client;

import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import waypost.config.SettingsException;

/** The subscriber command. */
@Command(name = "subscriber")
public final class SubscriberCommand implements Callable<Integer> {
    @Override
    public Integer call() {
        throw new SettingsException("The subscriber command is not built yet");
    }
}
