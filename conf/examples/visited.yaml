# A visited network: one P-CSCF, which serves the roaming users of home.test.
domain: visited.test
roles: [pcscf]
sip:
  address: 127.0.1.1
peers:
  # Of home.test it knows the THIG, and nothing else.
  partners: [home.test=127.0.2.1]
routing:
  routes: [home.test=127.0.2.1]
media:
  rules: [no H261]
