<?xml version="1.0" encoding="ISO-8859-1" ?>
<!-- Three changes of one user's presence, with the -d pause between them: publish, modify, remove. Fields: user. -->
<scenario name="publisher">
  <send retrans="500"><![CDATA[
    PUBLISH sip:[field0]@[domain] SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch];rport
    Max-Forwards: 70
    From: <sip:[field0]@[domain]>;tag=p[pid]-[call_number]
    To: <sip:[field0]@[domain]>
    Call-ID: [call_id]
    CSeq: 1 PUBLISH
    P-Asserted-Identity: <sip:[field0]@[domain]>
    Event: presence
    Expires: 600
    Content-Type: application/pidf+xml
    Content-Length: [len]

    <?xml version="1.0" encoding="UTF-8"?>
    <presence xmlns="urn:ietf:params:xml:ns:pidf" entity="sip:[field0]@[domain]">
    <tuple id="phone"><status><basic>open</basic></status><note>change [call_number]</note></tuple>
    </presence>
  ]]></send>
  <recv response="200"><action><ereg regexp="[^ ]+" search_in="hdr" header="SIP-ETag:" check_it="true" assign_to="etag"/></action></recv>
  <pause/>
  <send retrans="500"><![CDATA[
    PUBLISH sip:[field0]@[domain] SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch];rport
    Max-Forwards: 70
    From: <sip:[field0]@[domain]>;tag=p[pid]-[call_number]
    To: <sip:[field0]@[domain]>
    Call-ID: [call_id]
    CSeq: 2 PUBLISH
    P-Asserted-Identity: <sip:[field0]@[domain]>
    Event: presence
    SIP-If-Match: [$etag]
    Expires: 600
    Content-Type: application/pidf+xml
    Content-Length: [len]

    <?xml version="1.0" encoding="UTF-8"?>
    <presence xmlns="urn:ietf:params:xml:ns:pidf" entity="sip:[field0]@[domain]">
    <tuple id="phone"><status><basic>closed</basic></status><note>change [call_number]</note></tuple>
    </presence>
  ]]></send>
  <recv response="200"><action><ereg regexp="[^ ]+" search_in="hdr" header="SIP-ETag:" check_it="true" assign_to="etag"/></action></recv>
  <pause/>
  <send retrans="500"><![CDATA[
    PUBLISH sip:[field0]@[domain] SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch];rport
    Max-Forwards: 70
    From: <sip:[field0]@[domain]>;tag=p[pid]-[call_number]
    To: <sip:[field0]@[domain]>
    Call-ID: [call_id]
    CSeq: 3 PUBLISH
    P-Asserted-Identity: <sip:[field0]@[domain]>
    Event: presence
    SIP-If-Match: [$etag]
    Expires: 0
    Content-Length: [len]

  ]]></send>
  <recv response="200"><action><log message="DONE [call_number]"/></action></recv>
</scenario>
