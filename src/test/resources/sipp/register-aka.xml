<?xml version="1.0" encoding="UTF-8" ?>
<scenario name="register by AKA">
  <send retrans="500"><![CDATA[
    REGISTER sip:[domain] SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch];rport
    Max-Forwards: 70
    From: <sip:[field0]@[domain]>;tag=[pid]
    To: <sip:[field0]@[domain]>
    Call-ID: [call_id]
    CSeq: 1 REGISTER
    Contact: <sip:[field0]@[local_ip]:[local_port]>;expires=600000
    Authorization: Digest username="[field0]@[domain]", realm="[domain]", nonce="", uri="sip:[domain]", response=""
    Content-Length: 0

  ]]></send>
  <recv response="100" optional="true"/>
  <recv response="401" auth="true"/>
  <send retrans="500"><![CDATA[
    REGISTER sip:[domain] SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch];rport
    Max-Forwards: 70
    From: <sip:[field0]@[domain]>;tag=[pid]
    To: <sip:[field0]@[domain]>
    Call-ID: [call_id]
    CSeq: 2 REGISTER
    Contact: <sip:[field0]@[local_ip]:[local_port]>;expires=600000
    [authentication username="[field0]@[domain]" aka_K=0x41424344454647484950515253545556 aka_OP=0x6162636465666768696a6b6c6d6e6f70 aka_AMF=0x8000]
    Content-Length: 0

  ]]></send>
  <recv response="100" optional="true"/>
  <recv response="200"/>
</scenario>
