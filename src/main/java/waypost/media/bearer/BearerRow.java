package waypost.media.bearer;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;

/** A stored session, so that it can be ended after a crash. */
@Entity
@Table(name = "pcscf_bearer")
class BearerRow {
    @Id
    String id = "";

    String node = "";

    /** PCRF or PCF. */
    String server = "";

    String location = "";

    @Column(name = "call_id")
    String callId = "";

    @Column(name = "caller_tag")
    String callerTag = "";

    /** Empty until the call is answered. */
    @Column(name = "callee_tag")
    String calleeTag = "";

    @Column(name = "of_caller")
    boolean isOfCaller;

    String address = "";

    @Column(name = "public_id")
    String publicId = "";

    boolean emergency;

    /** The components that the server holds, as in {@code 1=AUDIO 2=VIDEO}. */
    String components = "";

    @Column(name = "started_at")
    long startedAt;
}
