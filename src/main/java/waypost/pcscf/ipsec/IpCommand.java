package waypost.pcscf.ipsec;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;

/** Runs {@code ip} with its commands on standard input, so that no key shows in the list of processes. */
final class IpCommand implements XfrmInstaller.Ip {
    private static final int PATIENCE_SECONDS = 20;
    private static final Pattern KEY = Pattern.compile("(0x)?\\p{XDigit}{32,}");

    @Override
    public void run(List<String> lines) throws IOException {
        Process process = new ProcessBuilder("ip", "-force", "-batch", "-")
                .redirectErrorStream(true)
                .start();
        try {
            try (OutputStream input = process.getOutputStream()) {
                input.write((String.join("\n", lines) + "\n").getBytes(UTF_8));
            }
            if (!process.waitFor(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
                throw new IOException("ip xfrm did not finish within " + PATIENCE_SECONDS + " s");
            }
            if (process.exitValue() != 0) {
                String said = new String(process.getInputStream().readAllBytes(), UTF_8);
                throw new IOException("ip xfrm said: "
                        + KEY.matcher(said.lines().findFirst().orElse("nothing"))
                                .replaceAll("KEY"));
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IOException("Interrupted while ip xfrm ran", e);
        } finally {
            process.destroy();
        }
    }
}
