# A second home network, with every role on one node and nothing hidden.
domain: other.test
sip:
  address: 127.0.3.1
peers:
  partners: [home.test=127.0.2.1]
routing:
  routes: [home.test=127.0.2.1]
