package waypost.server.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.PrintWriter;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** A command that asks a node, and prints what it says. */
abstract class ClientCommand implements Runnable {
    @Mixin
    Connection node;

    @Spec
    private CommandSpec spec;

    PrintWriter out() {
        return spec.commandLine().getOut();
    }

    PrintWriter err() {
        return spec.commandLine().getErr();
    }

    /** Writes a download to a file, or else prints it. */
    void deliver(byte[] content, @Nullable Path file) {
        if (file == null) {
            out().print(new String(content, UTF_8));
            out().flush();
        } else {
            LocalFiles.write(file, content);
        }
    }
}
