// A phone that answers by itself, with JsSIP's default settings. WebPhone.java drives it.
import JsSIP from "jssip";
import { play } from "./play.js";

// Chromium would take a steady tone for noise.
const audio = { echoCancellation: false, noiseSuppression: false, autoGainControl: false };
const media = { mediaConstraints: { audio, video: false } };
let agent;
let session;

window.phone = {
  events: [],
  start({ server, uri, password }) {
    agent = new JsSIP.UA({ sockets: [new JsSIP.WebSocketInterface(server)], uri, password });
    agent.on("registered", () => this.events.push("registered"));
    agent.on("registrationFailed", ({ cause }) => this.events.push(`failed: ${cause}`));
    agent.on("newRTCSession", (event) => {
      session = event.session;
      session.on("confirmed", () => this.events.push("established"));
      session.on("ended", () => this.events.push("ended"));
      session.on("failed", ({ cause }) => this.events.push(`failed: ${cause}`));
      if (session.direction === "incoming") session.answer(media);
      play(session.connection);
    });
    agent.start();
  },
  call: (target) => void agent.call(target, media),
  hold: () => session.hold(),
  hangUp: () => session.terminate(),
  connection: () => session.connection,
};
