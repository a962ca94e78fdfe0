-- A session at the PCRF or PCF. It belongs to the node that opened it, and is read only when that node starts.

create table pcscf_bearer (
    id         varchar(400) primary key,
    node       varchar(300) not null,
    server     varchar(8)   not null,
    location   varchar      not null,
    call_id    varchar      not null,
    caller_tag varchar      not null,
    callee_tag varchar      not null,
    of_caller  boolean      not null,
    address    varchar(64)  not null,
    public_id  varchar      not null,
    emergency  boolean      not null,
    components varchar      not null,
    started_at bigint       not null
);
