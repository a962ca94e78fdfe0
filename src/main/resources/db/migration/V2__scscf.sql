-- One row for each registered subscriber. The contacts are a JSON array, so that a REGISTER is one write.
create table scscf_registration (
    private_id varchar primary key,
    public_id varchar not null,
    owner_node varchar not null,
    stamp bigint not null,
    contacts varchar not null
);
