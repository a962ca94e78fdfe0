-- What a REGISTER showed of its phone, by which the P-CSCF decides whether to anchor its media.

alter table pcscf_registration add column behind_nat boolean default false not null;
alter table pcscf_registration add column handset boolean default false not null;
