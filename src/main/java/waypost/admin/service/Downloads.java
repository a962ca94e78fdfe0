package waypost.admin.service;

import waypost.admin.http.Fields;
import waypost.admin.http.Problem;
import waypost.admin.http.Reply;
import waypost.trace.export.Pcap;
import waypost.trace.export.TextLadder;
import waypost.trace.report.TraceReport;

/** The files that both the API and the console give out. */
public record Downloads(Services services) {

    public Reply subscribers() {
        Exporter exporter = services.views().hss().exporter();
        return Reply.streamed("text/csv", exporter::csv).savedAs("subscribers", "csv");
    }

    public Reply userData(String privateId) {
        String xml = services.views().hss().exporter().userData(privateId).orElseThrow(() -> Views.noSubscriber(privateId));
        return Reply.text("application/xml", xml).savedAs(privateId, "xml");
    }

    /** The trace of the query's {@code callId}, in its {@code format}. */
    public Reply trace(Fields query) {
        String callId = query.callId();
        TraceReport report = services.traces().report(callId, query.flag("local"));
        return switch (query.text("format")) {
            case "", "json" -> Reply.json(report);
            case "text" -> Reply.text("text/plain", TextLadder.of(report));
            case "pcap" -> Reply.bytes("application/vnd.tcpdump.pcap", Pcap.of(report)).savedAs(callId, "pcap");
            default -> throw new Problem(400, "format: expected json, text, svg or pcap").with("field", "format");
        };
    }
}
