-- A row belongs to the node that holds its flow, and is read only when that node starts.

create table pcscf_registration (
    id            varchar(32)  primary key,
    node          varchar(300) not null,
    flow          varchar(64)  not null,
    home          varchar      not null,
    aor           varchar      not null,
    contacts      varchar      not null,
    identities    varchar      not null,
    service_route varchar      not null,
    security      varchar      not null,
    expires_at    bigint       not null
);

create table pcscf_hidden_route (
    id        varchar(32)  primary key,
    node      varchar(300) not null,
    call_id   varchar      not null,
    routes    varchar      not null,
    stored_at bigint       not null
);
