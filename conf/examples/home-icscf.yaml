# The border of home.test, a network that hides itself: the I-CSCF with its THIG.
# It needs the same database.url, keys.secrets and thig.mode as home-scscf.yaml.
domain: home.test
roles: [icscf]
sip:
  address: 127.0.2.1
thig:
  mode: b2bua
peers:
  nodes: [127.0.2.2]
  partners: [visited.test=127.0.1.1, other.test=127.0.3.1]
routing:
  routes: [other.test=127.0.3.1]
icscf:
  scscfs: ["sip:127.0.2.2"]
