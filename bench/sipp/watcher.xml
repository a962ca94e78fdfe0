<?xml version="1.0" encoding="ISO-8859-1" ?>
<!-- Subscribes, then answers and logs every NOTIFY until it is stopped. It tries again after a 503.
     Fields: user;password;presentity@domain. -->
<scenario name="watcher">
  <label id="subscribe"/>
  <send retrans="500"><![CDATA[
    SUBSCRIBE sip:[field2] SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]-[cseq];rport
    Max-Forwards: 70
    From: <sip:[field0]@[domain]>;tag=w[pid]-[call_number]
    To: <sip:[field2]>
    Call-ID: [call_id]
    CSeq: [cseq] SUBSCRIBE
    Contact: <sip:[field0]@[local_ip]:[local_port]>
    P-Asserted-Identity: <sip:[field0]@[domain]>
    Event: presence
    Accept: application/pidf+xml
    Expires: 3600
    Content-Length: 0

  ]]></send>
  <label id="wait"/>
  <recv response="503" optional="true" next="shed" timeout="3600000"/>
  <recv response="200" optional="true" next="wait"/>
  <recv response="202" optional="true" next="wait"/>
  <recv request="NOTIFY"><action>
    <ereg regexp="[a-z]+" search_in="hdr" header="Subscription-State:" check_it="true" assign_to="state"/>
    <log message="NOTIFY [$state]"/>
  </action></recv>
  <send next="wait"><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_From:]
    [last_To:]
    [last_Call-ID:]
    [last_CSeq:]
    Content-Length: 0

  ]]></send>
  <label id="shed"/>
  <pause milliseconds="2000" next="subscribe"/>
</scenario>
