# Waypost in place of the P-, I- and S-CSCF of a docker_open5gs lab, with that lab's default names and addresses.
# docs/open5gs.md says what to set on the other side.
domain: ims.mnc001.mcc001.3gppnetwork.org
sip:
  # The address that the SMF gives to phones as their P-CSCF.
  address: 172.22.0.21
pcscf:
  ipsec:
    mode: kernel
routing:
  resolvers: [172.22.0.15]
diameter:
  # The PCRF admits only this name, and dials it at this port.
  host: pcscf.ims.mnc001.mcc001.3gppnetwork.org
  port: 3871
  peers:
    - hss.ims.mnc001.mcc001.3gppnetwork.org=172.22.0.18:3875
    - pcrf.epc.mnc001.mcc001.3gppnetwork.org=172.22.0.4:3873
    # For Open5GS's own HSS in place of PyHSS, list this one, and name it under hss.diameter.
    # - hss.epc.mnc001.mcc001.3gppnetwork.org=172.22.0.3:3868
hss:
  diameter: [hss.ims.mnc001.mcc001.3gppnetwork.org]
media:
  pcrf: [pcrf.epc.mnc001.mcc001.3gppnetwork.org]
  # With a 5G core, remove the PCRF here and under diameter.peers, and name the SCP.
  # pcf: http://172.22.0.35:7777
