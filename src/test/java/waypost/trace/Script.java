package waypost.trace;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import waypost.sip.Header;
import waypost.sip.HeaderNames;
import waypost.sip.Methods;
import waypost.sip.NameAddress;
import waypost.sip.SipMessage;
import waypost.sip.SipRequest;
import waypost.trace.report.TraceReport;

/** A trace buffer, and the lanes and messages to fill it with. */
public final class Script {
    public static final Lane ALICE = new Lane(Lane.Kind.PHONE, "Phone", "192.0.2.1:5062");
    public static final Lane BOB = new Lane(Lane.Kind.PHONE, "Phone", "192.0.2.2:5064");
    public static final Lane PCSCF = new Lane(Lane.Kind.ROLE, "P-CSCF", "192.0.2.10:5060");
    public static final Lane SCSCF = new Lane(Lane.Kind.ROLE, "S-CSCF", "192.0.2.10:5060");
    public static final int CAPACITY = 1 << 20;

    public final Tally tally = new Tally(new SimpleMeterRegistry());
    public final TraceBuffer buffer;

    public Script() {
        this(Instant.parse("2030-01-01T12:00:00Z"));
    }

    public Script(Instant now) {
        buffer = new TraceBuffer(CAPACITY, Clock.fixed(now, ZoneOffset.UTC), tally);
    }

    public static SipRequest request(String method, String callId, int cseq) {
        NameAddress from = NameAddress.parse("\"Alice\" <sip:alice@ims.test>;tag=a");
        NameAddress to = NameAddress.parse("<sip:bob@ims.test>");
        return SipRequest.of(method, to.uri(), from, to, callId, cseq).push(via("first" + cseq));
    }

    public static SipRequest invite(String callId) {
        return request(Methods.INVITE, callId, 1);
    }

    public static Header via(String branch) {
        return new Header(HeaderNames.VIA, "SIP/2.0/UDP 192.0.2.1;branch=z9hG4bK" + branch);
    }

    /** Records a message from each lane to the next. */
    public Script passes(SipMessage<?> message, Lane... lanes) {
        for (int i = 1; i < lanes.length; i++) {
            buffer.message(message.callId(), lanes[i - 1], lanes[i], message);
        }
        return this;
    }

    /** A request from Alice to Bob, and his answer. */
    public Script exchange(SipRequest request, int status) {
        return passes(request, ALICE, PCSCF, SCSCF, PCSCF, BOB)
                .passes(request.response(status), BOB, PCSCF, SCSCF, PCSCF, ALICE);
    }

    public TraceReport report(String callId) {
        return TraceReport.of(buffer.call(callId)).orElseThrow();
    }
}
