package waypost.app;

import io.micrometer.core.instrument.Gauge;
import java.time.Duration;
import waypost.media.MediaPolicy;
import waypost.media.Pdf;
import waypost.proxy.Node;

/** Wires media policy and the PDF. */
final class MediaModule implements Module {
    private final Pdf pdf;
    private final MediaPolicy policy;

    MediaModule(Basics basics, Node node) {
        pdf = new Pdf(basics.settings(), basics.clock());
        policy = new MediaPolicy(basics.settings(), pdf);
        node.scheduler().every(Duration.ofHours(1), pdf::sweep);
        Gauge.builder("waypost.pdf.calls", pdf, Pdf::calls).register(basics.meters());
    }

    MediaPolicy policy() {
        return policy;
    }

    Pdf pdf() {
        return pdf;
    }
}
