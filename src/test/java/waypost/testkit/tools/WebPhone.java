package waypost.testkit.tools;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Playwright;
import com.microsoft.playwright.TimeoutError;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import waypost.server.phone.Account;
import waypost.testkit.Commands;
import waypost.testkit.Housekeeping;
import waypost.testkit.Nodes;

/** JsSIP or SIP.js in a headless Chromium. It answers by itself, and its microphone plays a tone. */
public final class WebPhone {

    /** The libraries, by the names of their drivers in {@code src/test/web-phones}. */
    public enum Library {
        JSSIP,
        SIPJS
    }

    /** One Chromium, in which each phone is a page. */
    public static final class Chromium implements AutoCloseable {
        private final Playwright playwright = Playwright.create(
                new Playwright.CreateOptions().setEnv(Map.of("PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD", "1")));
        private final Browser browser;

        public Chromium(Tone tone) {
            Path wav = Nodes.folder("chromium").resolve("tone.wav");
            tone.write(wav);
            browser = playwright
                    .chromium()
                    .launch(new BrowserType.LaunchOptions()
                            .setExecutablePath(Path.of(Commands.output("sh", "-c", "command -v chromium")
                                    .strip()))
                            .setArgs(List.of(
                                    "--disable-gpu",
                                    "--no-proxy-server",
                                    "--disable-background-networking",
                                    "--ignore-certificate-errors",
                                    "--autoplay-policy=no-user-gesture-required",
                                    "--allow-loopback-in-peer-connection",
                                    "--use-fake-ui-for-media-stream",
                                    "--use-fake-device-for-media-stream",
                                    "--use-file-for-fake-audio-capture=" + wav)));
            Housekeeping.closeLater(this);
        }

        /** Opens a phone, and waits until it has registered. */
        public WebPhone registered(Library library, Account account, String server) {
            return new WebPhone(browser.newPage(), library, account, server);
        }

        @Override
        public void close() {
            playwright.close();
        }
    }

    private static final double PATIENCE_MILLIS = 60_000;

    private final Page page;
    private final List<String> log = new ArrayList<>();

    private WebPhone(Page page, Library library, Account account, String server) {
        this.page = page;
        String script = library.name().toLowerCase(Locale.ROOT) + ".js";
        Path bundle = Path.of("target", "web-phones", "bundles", script).toAbsolutePath();
        assertThat(bundle).as("made by src/test/web-phones/install").exists();
        page.setDefaultTimeout(PATIENCE_MILLIS);
        page.onPageError(log::add);
        page.onWebSocket(socket -> {
            socket.onFrameReceived(frame -> log.add("<-- " + frame.text()));
            socket.onFrameSent(frame -> log.add("--> " + frame.text()));
        });
        // A page from a file may use the microphone.
        Path html = Nodes.folder("web-phone").resolve("phone.html");
        Tools.write(html, "<body><script src='" + bundle.toUri() + "'></script></body>");
        page.navigate(html.toUri().toString());
        page.evaluate(
                "given => phone.start(given)",
                Map.of("server", server, "uri", account.uri().toString(), "password", account.password()));
        sees("registered");
    }

    public void calls(String target) {
        page.evaluate("target => phone.call(target)", target);
    }

    public void holds() {
        page.evaluate("phone.hold()");
    }

    public void hangsUp() {
        page.evaluate("phone.hangUp()");
    }

    /** Waits for the next event, which must be this one: registered, established or ended. */
    public void sees(String event) {
        until("phone.events.length > 0");
        assertThat(page.evaluate("phone.events.shift()")).as(this::transcript).isEqualTo(event);
    }

    /** Waits until it has played a second of packets that were not silent. */
    public void hearsSound() {
        page.evaluate("""
                window.heard = false;
                setInterval(async () => (await phone.connection().getStats()).forEach(each => {
                  window.heard ||= each.type === 'inbound-rtp' && each.packetsReceived > 50 && each.totalAudioEnergy > 0.001;
                }), 200)""");
        until("window.heard");
    }

    /** Every SIP message so far. */
    public String transcript() {
        return String.join("\n", log);
    }

    private void until(String condition) {
        try {
            page.waitForFunction(condition, null, new Page.WaitForFunctionOptions().setPollingInterval(100));
        } catch (TimeoutError e) {
            throw new AssertionError("Time ran out before " + condition + ", after:\n" + transcript(), e);
        }
    }
}
