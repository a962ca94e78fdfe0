openapi: 3.0.3
info:
  title: Waypost admin API
  version: "1"
  description: >-
    Identities in a path may be percent-encoded or not. Times are ISO 8601, in UTC. Every error is
    application/problem+json. A node answers 404 for the state of a role that it does not run.
servers:
  - url: ../..
security:
  - token: []

paths:
  /health:
    get:
      summary: 200 once SIP is served
      security: []
      responses:
        "200": {description: Up, content: {application/json: {schema: {type: object, properties: {status: {type: string}}}}}}
  /metrics:
    get:
      summary: Metrics in the Prometheus text format
      security: []
      responses:
        "200": {description: Metrics, content: {text/plain: {}}}
  /api/v1/openapi.json:
    get:
      summary: This document
      responses:
        "200": {description: OpenAPI, content: {application/json: {schema: {type: object}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/status:
    get:
      summary: Counts, rates, recent failures by cause, nodes and peers
      responses:
        "200": {description: The state of the node, content: {application/json: {schema: {$ref: "#/components/schemas/Status"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/audit:
    get:
      summary: Changes and sign-ins, newest first
      parameters:
        - {$ref: "#/components/parameters/offset"}
        - {$ref: "#/components/parameters/limit"}
      responses:
        "200": {description: One page, content: {application/json: {schema: {$ref: "#/components/schemas/AuditEntryPage"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/subscribers:
    get:
      summary: Search subscribers
      parameters:
        - {$ref: "#/components/parameters/q"}
        - {name: state, in: query, schema: {type: string, enum: [registered, unregistered, barred, service]}, description: "Only these"}
        - {name: sort, in: query, schema: {type: string}, description: "privateId, publicId, number or state; a minus in front reverses it"}
        - {$ref: "#/components/parameters/offset"}
        - {$ref: "#/components/parameters/limit"}
      responses:
        "200": {description: One page, content: {application/json: {schema: {$ref: "#/components/schemas/SubscriberPage"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/subscribers/{privateId}:
    parameters:
      - {name: privateId, in: path, required: true, schema: {type: string}}
    get:
      summary: Read a subscriber, without secrets
      responses:
        "200": {description: The subscriber, content: {application/json: {schema: {$ref: "#/components/schemas/Subscriber"}}}}
        default: {$ref: "#/components/responses/Problem"}
    put:
      summary: Create or replace a subscriber; secrets that are left out are kept
      description: If a phone could not register as the subscriber stands, the reply says why in a Waypost-Warning header.
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/SubscriberDraft"}}}}
      responses:
        "200": {description: Replaced, content: {application/json: {schema: {$ref: "#/components/schemas/Subscriber"}}}}
        "201": {description: Created, content: {application/json: {schema: {$ref: "#/components/schemas/Subscriber"}}}}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      summary: Delete a subscriber, which ends their registration and calls
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/subscribers/{privateId}/bar:
    parameters:
      - {name: privateId, in: path, required: true, schema: {type: string}}
    put:
      summary: Bar a subscriber
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      summary: Lift the bar
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/subscribers/{privateId}/ifc:
    parameters:
      - {name: privateId, in: path, required: true, schema: {type: string}}
    put:
      summary: Replace only the filter criteria; an empty body restores the default profile
      requestBody: {required: true, content: {application/xml: {}}}
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/subscribers/{privateId}/user-data:
    parameters:
      - {name: privateId, in: path, required: true, schema: {type: string}}
    get:
      summary: Export a subscriber as Cx user data
      responses:
        "200": {description: An IMSSubscription, content: {application/xml: {}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/subscribers/import:
    post:
      summary: Import CSV, .xlsx, Cx XML, or the subscribers of Open5GS, PyHSS or srsRAN, all or nothing; a 400 lists the problems
      parameters:
        - {name: dryRun, in: query, schema: {type: boolean}, description: "Only check the file"}
      requestBody: {required: true, content: {text/csv: {}, application/xml: {}, "*/*": {}}}
      responses:
        "200": {description: Accepted, content: {application/json: {schema: {$ref: "#/components/schemas/ImportReport"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/imports/current:
    get:
      summary: The progress of the running import
      responses:
        "200": {description: Progress, content: {application/json: {schema: {$ref: "#/components/schemas/ImportProgress"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/exports/subscribers:
    get:
      summary: All subscribers as CSV, without secrets
      responses:
        "200": {description: CSV, content: {text/csv: {}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/shared-sets:
    get:
      summary: List shared sets of filter criteria
      parameters:
        - {$ref: "#/components/parameters/offset"}
        - {$ref: "#/components/parameters/limit"}
      responses:
        "200": {description: One page, content: {application/json: {schema: {$ref: "#/components/schemas/SharedSetPage"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/shared-sets/{id}:
    parameters:
      - {name: id, in: path, required: true, schema: {type: integer}}
    put:
      summary: Create or replace a shared set
      requestBody: {required: true, content: {application/xml: {}}}
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      summary: Delete a shared set that no profile names
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/criteria-tests:
    post:
      summary: See which criteria a request would fire, and why
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Trial"}}}}
      responses:
        "200": {description: A verdict for each criterion, content: {application/json: {schema: {$ref: "#/components/schemas/Verdicts"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/registrations:
    get:
      summary: Search registered devices
      parameters:
        - {$ref: "#/components/parameters/q"}
        - {$ref: "#/components/parameters/offset"}
        - {$ref: "#/components/parameters/limit"}
      responses:
        "200": {description: One page, content: {application/json: {schema: {$ref: "#/components/schemas/DevicePage"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/registrations/{privateId}:
    parameters:
      - {name: privateId, in: path, required: true, schema: {type: string}}
    delete:
      summary: Deregister a subscriber
      parameters:
        - {name: contact, in: query, schema: {type: string}, description: "Only the device with this contact"}
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/applications:
    get:
      summary: The SIP Servlet WARs of this node, and why any is not running
      parameters:
        - {$ref: "#/components/parameters/offset"}
        - {$ref: "#/components/parameters/limit"}
      responses:
        "200": {description: One page, content: {application/json: {schema: {$ref: "#/components/schemas/ApplicationPage"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/calls:
    get:
      summary: Search calls in progress
      parameters:
        - {$ref: "#/components/parameters/q"}
        - {$ref: "#/components/parameters/offset"}
        - {$ref: "#/components/parameters/limit"}
      responses:
        "200": {description: One page, content: {application/json: {schema: {$ref: "#/components/schemas/CallPage"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/calls/{callId}:
    parameters:
      - {name: callId, in: path, required: true, schema: {type: string}}
    delete:
      summary: Release a call, with a BYE each way
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/media-authorizations:
    get:
      summary: The QoS state of dialogs; revoked ones stay for a while
      parameters:
        - {name: callId, in: query, schema: {type: string}, description: "Only those of this call"}
        - {$ref: "#/components/parameters/offset"}
        - {$ref: "#/components/parameters/limit"}
      responses:
        "200": {description: One page, content: {application/json: {schema: {$ref: "#/components/schemas/AuthorizationPage"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/messages:
    get:
      summary: Search the SMS queue and the fates of earlier messages, the newest first
      parameters:
        - {name: state, in: query, schema: {$ref: "#/components/schemas/SmsState"}, description: "Only those with this fate"}
        - {$ref: "#/components/parameters/q"}
        - {$ref: "#/components/parameters/offset"}
        - {$ref: "#/components/parameters/limit"}
      responses:
        "200": {description: One page, content: {application/json: {schema: {$ref: "#/components/schemas/SmsPage"}}}}
        default: {$ref: "#/components/responses/Problem"}
    post:
      summary: Queue a text for a subscriber
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/SmsDraft"}}}}
      responses:
        "202": {description: Its parts are stored, content: {application/json: {schema: {$ref: "#/components/schemas/SmsParts"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/messages/{id}:
    parameters:
      - {name: id, in: path, required: true, schema: {type: string}}
    get:
      summary: One message and its fate
      responses:
        "200": {description: The message, content: {application/json: {schema: {$ref: "#/components/schemas/Sms"}}}}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      summary: Cancel a message that is waiting
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/presence:
    get:
      summary: Search users who publish or are watched
      parameters:
        - {$ref: "#/components/parameters/q"}
        - {$ref: "#/components/parameters/offset"}
        - {$ref: "#/components/parameters/limit"}
      responses:
        "200": {description: One page, content: {application/json: {schema: {$ref: "#/components/schemas/PresentityPage"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/presence/{publicId}:
    parameters:
      - {name: publicId, in: path, required: true, schema: {type: string}}
    get:
      summary: A user's status, watchers and rules
      responses:
        "200": {description: The user, content: {application/json: {schema: {$ref: "#/components/schemas/Presentity"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/presence/{publicId}/watchers/{watcherUri}:
    parameters:
      - {name: publicId, in: path, required: true, schema: {type: string}}
      - {name: watcherUri, in: path, required: true, schema: {type: string}}
    put:
      summary: Allow or block a watcher, with effect at once
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/WatcherDecision"}}}}
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/call-records:
    get:
      summary: Search the records of calls and texts, newest first
      parameters:
        - {name: q, in: query, schema: {type: string}, description: "A party, status, cause code, Call-ID, charging id, source or device"}
        - {name: kind, in: query, schema: {type: string, enum: [call, text]}, description: "An INVITE or a MESSAGE"}
        - {name: outcome, in: query, schema: {type: string, enum: [succeeded, failed]}, description: "How it ended"}
        - {$ref: "#/components/parameters/since"}
        - {$ref: "#/components/parameters/until"}
        - {$ref: "#/components/parameters/zone"}
        - {$ref: "#/components/parameters/offset"}
        - {$ref: "#/components/parameters/limit"}
      responses:
        "200": {description: One page, content: {application/json: {schema: {$ref: "#/components/schemas/CallRecordPage"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/exports/call-records:
    get:
      summary: Every matching record as CSV
      parameters:
        - {name: q, in: query, schema: {type: string}, description: "A party, status, cause code, Call-ID, charging id, source or device"}
        - {name: kind, in: query, schema: {type: string, enum: [call, text]}, description: "An INVITE or a MESSAGE"}
        - {name: outcome, in: query, schema: {type: string, enum: [succeeded, failed]}, description: "How it ended"}
        - {$ref: "#/components/parameters/since"}
        - {$ref: "#/components/parameters/until"}
        - {$ref: "#/components/parameters/zone"}
      responses:
        "200": {description: The records, content: {text/csv: {}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/call-services/{publicId}:
    parameters:
      - {name: publicId, in: path, required: true, schema: {type: string}, description: "Any identity of the user"}
    get:
      summary: A user's forwarding, barring, identity and call waiting
      responses:
        "200": {description: What is in force, content: {application/json: {schema: {$ref: "#/components/schemas/CallSettings"}}}}
        default: {$ref: "#/components/responses/Problem"}
    put:
      summary: Change them. What is left out stays as it is
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/CallSettings"}}}}
      responses:
        "200": {description: What is now in force, content: {application/json: {schema: {$ref: "#/components/schemas/CallSettings"}}}}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      summary: Go back to no services, dropping the user's own rules too
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/traces:
    get:
      summary: With callId, one call's messages and decisions; without, a search of recent ones
      parameters:
        - {name: callId, in: query, schema: {type: string}, description: "Of any leg"}
        - {name: format, in: query, schema: {type: string, enum: [json, text, svg, pcap]}, description: "Of one trace"}
        - {name: local, in: query, schema: {type: boolean}, description: "Leave out the nodes of admin.nodes"}
        - {name: method, in: query, schema: {type: string}, description: "Such as INVITE"}
        - {name: outcome, in: query, schema: {$ref: "#/components/schemas/Outcome"}, description: "How it ended"}
        - {name: cause, in: query, schema: {type: string}, description: "A cause's code"}
        - {$ref: "#/components/parameters/q"}
        - {$ref: "#/components/parameters/since"}
        - {$ref: "#/components/parameters/until"}
        - {$ref: "#/components/parameters/zone"}
        - {$ref: "#/components/parameters/offset"}
        - {$ref: "#/components/parameters/limit"}
      responses:
        "200":
          description: A trace, or one page of summaries
          content:
            application/json: {schema: {oneOf: [{$ref: "#/components/schemas/Trace"}, {$ref: "#/components/schemas/SummaryPage"}]}}
            text/plain: {}
            image/svg+xml: {}
            application/vnd.tcpdump.pcap: {}
        default: {$ref: "#/components/responses/Problem"}

components:
  securitySchemes:
    token: {type: http, scheme: bearer, description: The setting admin.token}
  parameters:
    q: {name: q, in: query, schema: {type: string}, description: Text to find in any identity}
    since: {name: since, in: query, schema: {type: string}, description: "The earliest start: a time in ISO 8601, a date, or an age such as 15m"}
    until: {name: until, in: query, schema: {type: string}, description: "Only what started before this. A date is included"}
    zone: {name: zone, in: query, schema: {type: string, default: UTC}, description: "Of a since or until that has no offset"}
    offset: {name: offset, in: query, schema: {type: integer, minimum: 0, default: 0}}
    limit: {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 1000, default: 100}}
  responses:
    Problem: {description: An error, content: {application/problem+json: {schema: {$ref: "#/components/schemas/Problem"}}}}
  schemas:
    Outcome: {type: string, enum: [succeeded, failed, challenged, pending]}
    Problem:
      type: object
      description: RFC 9457. field names the input at fault; the last three come from a refused import.
      properties:
        title: {type: string}
        status: {type: integer}
        detail: {type: string}
        field: {type: string}
        problemCount: {type: integer}
        problems: {type: array, items: {$ref: "#/components/schemas/ImportProblem"}}
        warnings: {type: array, items: {type: string}}
    SubscriberDraft:
      type: object
      description: The first public identity is the default. Give a password, or hex k with opc or op. ifc is Cx XML.
      required: [publicIds]
      properties:
        publicIds: {type: array, items: {type: string}}
        barredIds: {type: array, items: {type: string}}
        password: {type: string}
        k: {type: string}
        opc: {type: string}
        op: {type: string}
        amf: {type: string}
        sqn: {type: integer}
        ifc: {type: string}
        media: {type: string}
        capabilities: {type: array, items: {type: integer}}
        optionalCapabilities: {type: array, items: {type: integer}}
        barred: {type: boolean}
        service: {type: boolean}
        applicationServer: {type: string}
    Subscriber:
      type: object
      properties:
        privateId: {type: string}
        publicIds: {type: array, items: {type: string}}
        barredIds: {type: array, items: {type: string}}
        hasPassword: {type: boolean}
        hasSimKeys: {type: boolean}
        ifc: {type: string, nullable: true}
        media: {type: string}
        capabilities: {type: array, items: {type: integer}}
        optionalCapabilities: {type: array, items: {type: integer}}
        barred: {type: boolean}
        service: {type: boolean}
        applicationServer: {type: string, nullable: true}
        scscf: {type: string, nullable: true}
        hss: {type: string}
    ImportReport:
      type: object
      properties:
        format: {type: string}
        dryRun: {type: boolean}
        rows: {type: integer}
        created: {type: integer}
        replaced: {type: integer}
        problemCount: {type: integer}
        problems: {type: array, items: {$ref: "#/components/schemas/ImportProblem"}}
        warnings: {type: array, items: {type: string}}
    ImportProblem:
      type: object
      properties:
        line: {type: integer}
        column: {type: string}
        message: {type: string}
    ImportProgress:
      type: object
      properties:
        running: {type: boolean}
        done: {type: integer}
        total: {type: integer}
    SharedSet:
      type: object
      properties:
        id: {type: integer}
        xml: {type: string}
    Trial:
      type: object
      description: Tries the subscriber's criteria, or else those in ifc, or else the default profile.
      required: [request]
      properties:
        request: {type: string}
        privateId: {type: string}
        ifc: {type: string}
        sessionCase: {type: string, enum: [originating, terminating-registered, terminating-unregistered, originating-unregistered, originating-cdiv]}
    Verdicts:
      type: object
      properties:
        verdicts: {type: array, items: {$ref: "#/components/schemas/Verdict"}}
    Verdict:
      type: object
      properties:
        priority: {type: integer}
        server: {type: string}
        fires: {type: boolean}
        explanation: {type: string}
    Device:
      type: object
      properties:
        privateId: {type: string}
        publicIds: {type: array, items: {type: string}}
        contact: {type: string}
        userAgent: {type: string}
        instance: {type: string}
        path: {type: array, items: {type: string}}
        registeredAt: {type: string, format: date-time}
        expiresAt: {type: string, format: date-time}
    Call:
      type: object
      properties:
        callId: {type: string}
        from: {type: string}
        to: {type: string}
        state: {type: string, enum: [trying, early, confirmed]}
        startedAt: {type: string, format: date-time}
        answeredAt: {type: string, format: date-time, nullable: true}
        endsBy: {type: string, format: date-time, nullable: true}
        media: {type: array, items: {$ref: "#/components/schemas/Authorization"}}
    Authorization:
      type: object
      properties:
        callId: {type: string}
        callerTag: {type: string}
        calleeTag: {type: string}
        side: {type: string, enum: [caller, callee]}
        token: {type: string}
        state: {type: string, enum: [pending, authorized, committed, revoked]}
        streams: {type: array, items: {$ref: "#/components/schemas/Stream"}}
        since: {type: string, format: date-time}
    Stream:
      type: object
      properties:
        media: {type: string}
        port: {type: integer}
        codecs: {type: array, items: {type: string}}
        kilobits: {type: integer}
    Presentity:
      type: object
      properties:
        publicId: {type: string}
        status: {type: string, enum: [open, closed, unknown]}
        activities: {type: array, items: {type: string}}
        note: {type: string}
        publications: {type: integer}
        document: {type: string}
        watchers: {type: array, items: {$ref: "#/components/schemas/Watcher"}}
        decisions: {type: object, additionalProperties: {type: string}}
    Watcher:
      type: object
      properties:
        id: {type: string}
        uri: {type: string}
        displayName: {type: string}
        status: {type: string, enum: [pending, active, waiting]}
        handling: {type: string}
        since: {type: string, format: date-time}
    CallSettings:
      type: object
      properties:
        forward:
          type: object
          description: A number or URI, or empty for off, under always, busy, no-answer, not-reachable and not-registered
          additionalProperties: {type: string}
        noAnswerSeconds: {type: integer, minimum: 5, maximum: 180}
        bar:
          type: object
          description: Under incoming, incoming-roaming, anonymous, outgoing, outgoing-roaming, international and international-except-home
          additionalProperties: {type: boolean}
        withholdNumber: {type: boolean}
        showCallers: {type: boolean}
        callWaiting: {type: boolean}
        otherRules: {type: array, readOnly: true, items: {type: string}, description: The ids of active rules that these fields cannot show}
    WatcherDecision:
      type: object
      required: [decision]
      properties:
        decision: {type: string, enum: [allow, block, polite-block]}
    Trace:
      type: object
      description: step orders messages and decisions together. gaps says what is missing.
      properties:
        summary: {$ref: "#/components/schemas/Summary"}
        callIds: {type: array, items: {type: string}}
        lanes: {type: array, items: {$ref: "#/components/schemas/Column"}}
        messages: {type: array, items: {$ref: "#/components/schemas/Message"}}
        decisions: {type: array, items: {$ref: "#/components/schemas/Decision"}}
        gaps: {type: array, items: {type: string}}
    Summary:
      type: object
      properties:
        callId: {type: string}
        at: {type: string, format: date-time}
        method: {type: string}
        from: {type: string}
        fromName: {type: string}
        to: {type: string}
        outcome: {$ref: "#/components/schemas/Outcome"}
        status: {type: integer}
        headline: {type: string}
        cause: {type: object, nullable: true, allOf: [{$ref: "#/components/schemas/Cause"}]}
        source: {type: string}
        transport: {type: string}
        device: {type: string}
        durationMillis: {type: integer, nullable: true, description: "Of an answered call, from its answer to its BYE; of all else, until the final response"}
    CallRecord:
      type: object
      properties:
        kind: {type: string, enum: [call, text]}
        from: {type: string}
        to: {type: string}
        reached: {type: string}
        startedAt: {type: string, format: date-time}
        answeredAt: {type: string, format: date-time, nullable: true}
        endedAt: {type: string, format: date-time, nullable: true}
        durationMillis: {type: integer, nullable: true}
        outcome: {type: string, enum: [succeeded, failed]}
        status: {type: integer}
        cause: {type: string}
        reason: {type: string}
        chargingId: {type: string}
        callId: {type: string}
        source: {type: string}
        transport: {type: string}
        device: {type: string}
    CallRecordPage:
      type: object
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/CallRecord"}}
        total: {type: integer}
        offset: {type: integer}
        limit: {type: integer}
    Cause:
      type: object
      properties:
        code: {type: string}
        sentence: {type: string}
        fix: {type: object, nullable: true, allOf: [{$ref: "#/components/schemas/Fix"}]}
    Fix:
      type: object
      properties:
        place: {type: string, enum: [subscriber, registrations, presence, setting]}
        subject: {type: string}
    Column:
      type: object
      properties:
        lane: {$ref: "#/components/schemas/Lane"}
        title: {type: string}
    Lane:
      type: object
      properties:
        kind: {type: string, enum: [role, phone, node, application_server, network, peer]}
        name: {type: string}
        address: {type: string}
    Message:
      type: object
      description: Credentials are masked. A body that is not text is in binaryBody, in Base64.
      properties:
        step: {type: integer}
        at: {type: string, format: date-time}
        from: {$ref: "#/components/schemas/Lane"}
        to: {$ref: "#/components/schemas/Lane"}
        label: {type: string}
        sip: {$ref: "#/components/schemas/Envelope"}
        text: {type: string}
        binaryBody: {type: string}
        protocol: {type: string, description: "SIP, or else text is the message decoded and binaryBody all its bytes."}
        changes: {type: object, nullable: true, allOf: [{$ref: "#/components/schemas/Changes"}]}
    Envelope:
      type: object
      properties:
        callId: {type: string}
        method: {type: string}
        status: {type: integer}
        cseq: {type: string}
        branch: {type: string}
        requestUri: {type: string}
        from: {type: string}
        fromName: {type: string}
        to: {type: string}
        transport: {type: string}
        device: {type: string}
        toTag: {type: string}
        intent: {type: string, description: 'remove or query, for a request that ends or only reads a registration, publication or subscription; else empty'}
        intent: {type: string, description: 'remove or query, for a request that ends or only reads a registration, publication or subscription; else empty'}
    Changes:
      type: object
      properties:
        added: {type: array, items: {type: string}}
        removed: {type: array, items: {type: string}}
    Decision:
      type: object
      properties:
        step: {type: integer}
        at: {type: string, format: date-time}
        lane: {$ref: "#/components/schemas/Lane"}
        sentence: {type: string}
        status: {type: integer}
        cause: {type: object, nullable: true, allOf: [{$ref: "#/components/schemas/Cause"}]}
    Status:
      type: object
      properties:
        node: {$ref: "#/components/schemas/Node"}
        databaseUp: {type: boolean}
        subscribers: {type: integer, nullable: true}
        registeredUsers: {type: integer, nullable: true}
        devices: {type: integer, nullable: true}
        calls: {type: integer}
        answeredCalls: {type: integer}
        presence: {type: object, nullable: true, allOf: [{$ref: "#/components/schemas/PresenceCounts"}]}
        failures: {type: array, items: {$ref: "#/components/schemas/Failures"}}
        otherNodes: {type: array, items: {$ref: "#/components/schemas/OtherNode"}}
        rates: {$ref: "#/components/schemas/Rates"}
        diameter: {type: object, nullable: true, allOf: [{$ref: "#/components/schemas/Diameter"}]}
    Diameter:
      type: object
      properties:
        host: {type: string}
        peers: {type: array, items: {$ref: "#/components/schemas/DiameterPeer"}}
        lastRefusal: {type: string, description: "Why a CER was last refused, or empty."}
        hss: {type: array, items: {type: string}, description: The outside HSSs.}
    DiameterPeer:
      type: object
      properties:
        name: {type: string}
        address: {type: string}
        state: {type: string, enum: [open, suspect, closed]}
        product: {type: string}
        problem: {type: string}
        since: {type: string, format: date-time}
    Node:
      type: object
      properties:
        domain: {type: string}
        sipAddress: {type: string}
        tlsAddress: {type: string}
        roles: {type: array, items: {type: string}}
        peers: {type: array, items: {$ref: "#/components/schemas/Peer"}}
        startedAt: {type: string, format: date-time}
    Peer:
      type: object
      properties:
        kind: {type: string}
        network: {type: string}
        source: {type: string}
    OtherNode:
      type: object
      properties:
        url: {type: string}
        up: {type: boolean}
    PresenceCounts:
      type: object
      properties:
        publications: {type: integer}
        watchers: {type: integer}
        undecided: {type: integer}
    Failures:
      type: object
      properties:
        code: {type: string}
        title: {type: string}
        count: {type: integer}
        latest: {$ref: "#/components/schemas/Summary"}
    Rates:
      type: object
      properties:
        periodSeconds: {type: integer}
        calls: {type: array, items: {$ref: "#/components/schemas/Count"}}
        registrations: {type: array, items: {$ref: "#/components/schemas/Count"}}
    Count:
      type: object
      properties:
        succeeded: {type: integer}
        failed: {type: integer}
    AuditEntry:
      type: object
      properties:
        at: {type: string, format: date-time}
        actor: {type: string}
        action: {type: string}
    Application:
      type: object
      properties:
        file: {type: string}
        name: {type: string, nullable: true}
        state: {type: string, enum: [running, failed]}
        problem: {type: string, nullable: true, description: Why it is not running}
        uri: {type: string, nullable: true, description: "For a filter criterion's ServerName"}
        servlets: {type: array, items: {type: string}}
        sessions: {type: integer}
        webPath: {type: string, nullable: true, description: Redirects to its web pages}
    ApplicationPage:
      type: object
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/Application"}}
        total: {type: integer}
        offset: {type: integer}
        limit: {type: integer}
    SubscriberPage:
      type: object
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/Subscriber"}}
        total: {type: integer}
        offset: {type: integer}
        limit: {type: integer}
    SharedSetPage:
      type: object
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/SharedSet"}}
        total: {type: integer}
        offset: {type: integer}
        limit: {type: integer}
    DevicePage:
      type: object
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/Device"}}
        total: {type: integer}
        offset: {type: integer}
        limit: {type: integer}
    CallPage:
      type: object
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/Call"}}
        total: {type: integer}
        offset: {type: integer}
        limit: {type: integer}
    AuthorizationPage:
      type: object
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/Authorization"}}
        total: {type: integer}
        offset: {type: integer}
        limit: {type: integer}
    PresentityPage:
      type: object
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/Presentity"}}
        total: {type: integer}
        offset: {type: integer}
        limit: {type: integer}
    SmsState: {type: string, enum: [waiting, delivered, failed, expired, cancelled]}
    SmsDraft:
      type: object
      description: to is a number or an identity. from is a number, a name of up to 11 characters, or a SIP identity.
      required: [to, text]
      properties:
        from: {type: string, default: Waypost}
        to: {type: string}
        text: {type: string}
    Sms:
      type: object
      description: One SMS, one part of a long one, or a status report. reason says why it is in its state.
      properties:
        id: {type: string}
        kind: {type: string, enum: [text, data, report]}
        from: {type: string}
        to: {type: string}
        text: {type: string}
        part: {type: integer}
        parts: {type: integer}
        state: {$ref: "#/components/schemas/SmsState"}
        reason: {type: string}
        attempts: {type: integer}
        acceptedAt: {type: string, format: date-time}
        changedAt: {type: string, format: date-time}
        expiresAt: {type: string, format: date-time}
        submitCallId: {type: string}
        deliveryCallId: {type: string}
    SmsParts:
      type: object
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/Sms"}}
    SmsPage:
      type: object
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/Sms"}}
        total: {type: integer}
        offset: {type: integer}
        limit: {type: integer}
    SummaryPage:
      type: object
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/Summary"}}
        total: {type: integer}
        offset: {type: integer}
        limit: {type: integer}
    AuditEntryPage:
      type: object
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/AuditEntry"}}
        total: {type: integer}
        offset: {type: integer}
        limit: {type: integer}
