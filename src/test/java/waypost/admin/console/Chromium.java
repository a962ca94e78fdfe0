package waypost.admin.console;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Dialog;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Playwright;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import waypost.server.launch.AdminApi;

/** The chromium on PATH, headless. It notes every script error, and every breach of the content security policy. */
final class Chromium implements AutoCloseable {
    private static final double PATIENCE_MILLIS = 30_000;

    final List<String> errors = new ArrayList<>();
    private final Playwright playwright =
            Playwright.create(new Playwright.CreateOptions().setEnv(Map.of("PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD", "1")));
    private final Browser browser = playwright
            .chromium()
            .launch(new BrowserType.LaunchOptions()
                    .setExecutablePath(executable())
                    .setArgs(List.of(
                            "--disable-gpu",
                            "--disable-quic",
                            "--no-proxy-server",
                            "--disable-background-networking",
                            "--disable-component-update",
                            "--disable-sync")));

    /** A fresh window, signed in by keyboard. */
    Page signedIn(AdminApi node) {
        Page page = browser.newContext(new Browser.NewContextOptions().setBaseURL(node.url()))
                .newPage();
        page.setDefaultTimeout(PATIENCE_MILLIS);
        page.onDialog(Dialog::accept);
        page.onPageError(errors::add);
        page.onConsoleMessage(message -> {
            if ("error".equals(message.type()) && !message.text().contains("status of 4")) {
                errors.add(message.text());
            }
        });
        page.navigate("/");
        page.getByLabel("Admin token or password").fill(node.token());
        page.keyboard().press("Enter");
        page.waitForURL("/");
        return page;
    }

    private static Path executable() {
        return Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
                .map(folder -> Path.of(folder, "chromium"))
                .filter(Files::isExecutable)
                .findFirst()
                .orElseThrow(() -> new IllegalStateException("There is no chromium on PATH; bin/test installs it"));
    }

    @Override
    public void close() {
        playwright.close();
    }
}
