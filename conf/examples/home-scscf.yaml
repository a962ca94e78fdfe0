# The inside of home.test: the S-CSCF and the presence server. No other network sees this address.
# It needs the same database.url, keys.secrets and thig.mode as home-icscf.yaml.
domain: home.test
roles: [scscf, presence]
sip:
  address: 127.0.2.2
thig:
  mode: b2bua
peers:
  nodes: [127.0.2.1]
routing:
  # The home domain leads to the I-CSCF, and so to the THIG by which calls leave.
  routes: [home.test=127.0.2.1]
