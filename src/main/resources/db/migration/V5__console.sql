create table audit_entry (
    id bigint primary key,
    actor varchar(100) not null,
    sentence varchar(1000) not null
);

create table console_password (
    account varchar(100) primary key,
    salted_hash varchar(200) not null
);
