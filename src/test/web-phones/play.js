// Chromium decodes a track, and measures its energy, only while something plays it.
export function play(connection) {
  connection.addEventListener("track", ({ track }) => {
    const speaker = document.body.appendChild(new Audio());
    speaker.srcObject = new MediaStream([track]);
    speaker.play();
  });
}
