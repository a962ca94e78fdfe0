-- Times are milliseconds since 1970.

create table sms_message (
    id varchar(32) primary key,
    arrival bigint not null,
    recipient varchar not null,
    sender varchar not null,
    originator varchar not null,
    submit bytea not null,
    report_status integer not null,
    scscf varchar not null,
    submit_call_id varchar not null,
    delivery_call_id varchar not null,
    state varchar(16) not null,
    reason varchar not null,
    attempts integer not null,
    refusals integer not null,
    accepted_at bigint not null,
    created_at bigint not null,
    changed_at bigint not null,
    not_before bigint not null,
    expires_at bigint not null
);
create index sms_message_to on sms_message (recipient, state);
create index sms_message_from on sms_message (sender, state);
create index sms_message_order on sms_message (arrival);

create table sms_queue (
    recipient varchar primary key,
    due_at bigint not null,
    held_until bigint not null,
    call_id varchar not null,
    sending_node varchar not null,
    rp_reference integer not null,
    absences integer not null,
    memory_full boolean not null,
    refuses_sms boolean not null,
    alerted boolean not null
);
create index sms_queue_due on sms_queue (due_at);

create table sms_registration (
    public_id varchar primary key,
    identities varchar not null,
    devices varchar(16) not null,
    scscf varchar not null
);
