package waypost.server.backup;

import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import waypost.config.SettingsException;

/** The restore command. */
@Command(name = "restore")
public final class RestoreCommand implements Callable<Integer> {
    @Override
    public Integer call() {
        throw new SettingsException("The restore command is not built yet");
    }
}
