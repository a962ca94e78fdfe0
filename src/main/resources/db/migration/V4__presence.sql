-- Times are milliseconds since 1970.

create table event_subscription (
    id varchar(32) primary key,
    notifier varchar(16) not null,
    owner_node varchar not null,
    home_node varchar not null,
    event_header varchar not null,
    resource_uri varchar not null,
    subscriber varchar not null,
    detail varchar not null,
    required_option varchar not null,
    call_id varchar not null,
    local_party varchar not null,
    remote_party varchar not null,
    route_set varchar not null,
    remote_target varchar not null,
    remote_cseq bigint not null,
    since bigint not null,
    expires_at bigint not null,
    reserved bigint not null
);

create table presence_publication (
    id varchar(32) primary key,
    presentity varchar not null,
    etag varchar(32) not null,
    document varchar not null,
    created_at bigint not null,
    changed_at bigint not null,
    expires_at bigint not null
);
create index presence_publication_of on presence_publication (presentity);

create table presence_watcher (
    id varchar(32) primary key,
    presentity varchar not null,
    subscription_id varchar(32) not null,
    identities varchar not null,
    display_name varchar not null,
    status varchar(16) not null,
    last_event varchar(16) not null,
    since bigint not null,
    changed_at bigint not null
);
create index presence_watcher_of on presence_watcher (presentity);

create table xcap_document (
    id varchar primary key,
    owner_id varchar not null,
    auid varchar(32) not null,
    document_name varchar not null,
    etag varchar(32) not null,
    body varchar not null
);
create index xcap_document_of on xcap_document (owner_id);
