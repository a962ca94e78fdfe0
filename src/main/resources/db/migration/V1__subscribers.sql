create table subscriber (
    private_id varchar(255) primary key,
    -- In order, with spaces between them.
    public_ids varchar(20000) not null,
    barred_ids varchar(20000) not null,
    barred boolean not null,
    realm varchar(255),
    digest_hashes bytea,
    -- K, OPc and AMF, encrypted.
    sim_keys bytea,
    sqn_floor bigint not null,
    profile_id varchar(64),
    media varchar(2000) not null,
    capabilities varchar(1000) not null,
    optional_capabilities varchar(1000) not null,
    service boolean not null,
    application_server varchar(255)
);

-- One row. Provisioning locks it, so that two nodes cannot give one identity away twice.
create table subscriber_revision (
    revision bigint not null
);

insert into subscriber_revision (revision) values (0);

-- Who the latest revisions changed, for nodes to catch up by. Null stands for everyone.
create table subscriber_change (
    revision bigint primary key,
    private_id varchar(255)
);

-- Cx XML: a subscriber's under its hash, so that equal texts are stored once, and a shared set under its number.
create table service_profile (
    id varchar(64) primary key,
    document varchar(1048576) not null
);

create table scscf_assignment (
    private_id varchar(255) primary key,
    scscf varchar(255) not null
);

-- Outlives its subscriber, so that a SIM that is deleted and added again never sees a number twice.
create table aka_sequence (
    private_id varchar(255) primary key,
    sqn bigint not null,
    -- The subscriber's sqn_floor when it was last applied.
    sqn_floor bigint not null
);

create table node_lease (
    duty varchar(64) not null,
    node varchar(255) not null,
    beat bigint not null,
    primary key (duty, node)
);

-- Notices between nodes that share an H2 database. PostgreSQL has NOTIFY.
create table node_notice (
    id bigint primary key,
    message varchar(8000) not null
);

create table node_notice_count (
    last_id bigint not null
);

insert into node_notice_count (last_id) values (0);
