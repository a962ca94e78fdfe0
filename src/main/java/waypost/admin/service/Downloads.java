package waypost.admin.service;

import java.util.List;
import java.util.Map;
import waypost.admin.http.Fields;
import waypost.admin.http.Problem;
import waypost.admin.http.Reply;
import waypost.admin.http.Templates;
import waypost.admin.http.WebFiles;
import waypost.provisioning.Exporter;
import waypost.trace.export.Diagram;
import waypost.trace.export.Pcap;
import waypost.trace.export.TextLadder;
import waypost.trace.report.TraceReport;

/** The files that both the API and the console give out. */
public record Downloads(Views views, Traces traces, Templates templates, WebFiles files) {
    private static final int LANE_HEADINGS = 60;

    public Reply subscribers() {
        Exporter exporter = views.hss().exporter();
        return Reply.streamed("text/csv", exporter::csv).savedAs("subscribers", "csv");
    }

    public Reply userData(String privateId) {
        String xml = views.hss().exporter().userData(privateId).orElseThrow(() -> Views.noSubscriber(privateId));
        return Reply.text("application/xml", xml).savedAs(privateId, "xml");
    }

    /** The trace of the query's {@code callId}, in its {@code format}. */
    public Reply trace(Fields query) {
        String callId = query.callId();
        TraceReport report = traces.report(callId, query.flag("local"));
        return switch (query.text("format")) {
            case "", "json" -> Reply.json(report);
            case "text" -> Reply.text("text/plain", TextLadder.of(report));
            case "svg" -> Reply.text("image/svg+xml", svg(report)).savedAs(callId, "svg");
            case "pcap" ->
                Reply.bytes("application/vnd.tcpdump.pcap", Pcap.of(report)).savedAs(callId, "pcap");
            default -> throw new Problem(400, "format: expected json, text, svg or pcap").with("field", "format");
        };
    }

    private String svg(TraceReport report) {
        Diagram diagram = Diagram.of(report);
        List<Diagram.Line> heading = diagram.heading(report.summary().headline());
        int top = heading.get(heading.size() - 1).y() + 14;
        return templates.render(
                "ladder-file",
                Map.of(
                        "diagram",
                        diagram,
                        "heading",
                        heading,
                        "lanesTop",
                        top,
                        "stepsTop",
                        top + LANE_HEADINGS,
                        "fullHeight",
                        top + LANE_HEADINGS + diagram.height(),
                        "css",
                        files.read("/static/colours.css") + files.read("/static/ladder.css")));
    }
}
