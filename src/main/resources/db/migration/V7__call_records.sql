create table call_record (
    id bigint primary key,
    kind varchar(8) not null,
    caller varchar(255) not null,
    dialled varchar(255) not null,
    reached varchar(255) not null,
    -- Milliseconds since 1970, or 0 for none.
    answered_at bigint not null,
    ended_at bigint not null,
    status integer not null,
    cause varchar(255) not null,
    reason varchar(1000) not null,
    charging_id varchar(255) not null,
    call_id varchar(1000) not null,
    source varchar(255) not null,
    transport varchar(255) not null,
    device varchar(255) not null,
    -- The key of the dialog whose end, or of the transaction whose cause, the record still lacks.
    awaits bigint
);

create index call_record_awaits on call_record (awaits);
