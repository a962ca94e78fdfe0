package waypost.server.backup;

import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import waypost.config.SettingsException;

/** The backup command. */
@Command(name = "backup")
public final class BackupCommand implements Callable<Integer> {
    @Override
    public Integer call() {
        throw new SettingsException("The backup command is not built yet");
    }
}
