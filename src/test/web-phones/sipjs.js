// A phone that answers by itself, with SIP.js's default settings, but for its public STUN server. WebPhone.java drives it.
import { Inviter, Registerer, SessionState, UserAgent } from "sip.js";
import { play } from "./play.js";

let agent;
let session;

function follow(next) {
  session = next;
  session.delegate = { onSessionDescriptionHandler: (handler) => play(handler.peerConnection) };
  session.stateChange.addListener((state) => {
    if (state === SessionState.Established) window.phone.events.push("established");
    if (state === SessionState.Terminated) window.phone.events.push("ended");
  });
  return session;
}

window.phone = {
  events: [],
  async start({ server, uri, password }) {
    agent = new UserAgent({
      uri: UserAgent.makeURI(uri),
      authorizationPassword: password,
      transportOptions: { server },
      sessionDescriptionHandlerFactoryOptions: { peerConnectionConfiguration: { iceServers: [] } },
      delegate: { onInvite: (invitation) => follow(invitation).accept() },
    });
    await agent.start();
    await new Registerer(agent).register({ requestDelegate: { onAccept: () => this.events.push("registered") } });
  },
  call: (target) => void follow(new Inviter(agent, UserAgent.makeURI(target))).invite(),
  hangUp: () => void session.bye(),
  connection: () => session.sessionDescriptionHandler.peerConnection,
};
