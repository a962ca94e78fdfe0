-- With an outside HSS: the User-Data of each registered subscriber, and the pair of identities that fetched it.
create table cx_profile (
    private_id varchar primary key,
    user_name varchar not null,
    public_id varchar not null,
    scscf varchar not null,
    user_data varchar not null
);

-- As an HSS: how Diameter reaches each S-CSCF that has sent a SAR.
create table cx_route (
    scscf varchar primary key,
    peer varchar not null,
    origin_host varchar not null,
    origin_realm varchar not null
);
