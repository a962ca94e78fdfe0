package waypost.server;

import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;
import waypost.app.AllSettings;
import waypost.config.ReferenceFile;

/** Prints {@code conf/waypost.yaml}. */
@Command(name = "settings", description = "Prints every setting, with its default.")
final class SettingsCommand implements Runnable {
    @Spec
    private CommandSpec command;

    @Override
    public void run() {
        command.commandLine().getOut().print(ReferenceFile.of(AllSettings.CATALOG));
        command.commandLine().getOut().flush();
    }
}
