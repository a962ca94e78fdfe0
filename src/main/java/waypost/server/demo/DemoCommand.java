package waypost.server.demo;

import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import waypost.config.SettingsException;

/** The demo command. */
@Command(name = "demo")
public final class DemoCommand implements Callable<Integer> {
    @Override
    public Integer call() {
        throw new SettingsException("The demo command is not built yet");
    }
}
