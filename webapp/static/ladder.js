// Shows the message behind the chosen arrow. The ladder is one tab stop, and the arrow keys move within it.
const arrows = [...document.querySelectorAll(".arrow")];
let chosen;

function mark(arrow, isChosen) {
  arrow.setAttribute("aria-pressed", isChosen);
  arrow.tabIndex = isChosen ? 0 : -1;
  document.getElementById(`step-${arrow.dataset.step}`).hidden = !isChosen;
}

function choose(arrow) {
  mark(chosen, false);
  mark(arrow, true);
  chosen = arrow;
  history.replaceState(null, "", `#${arrow.dataset.step}`);
  arrow.focus({ preventScroll: true });
  arrow.scrollIntoView({ block: "nearest", inline: "nearest" });
}

function onKey(event) {
  const index = arrows.indexOf(chosen);
  const next = arrows[{ ArrowDown: index + 1, ArrowUp: index - 1, Home: 0, End: arrows.length - 1 }[event.key]];
  if (next && !event.target.closest(".inspector")) {
    event.preventDefault();
    choose(next);
  }
}

if (arrows.length > 0) {
  for (const arrow of arrows) {
    mark(arrow, false);
    arrow.addEventListener("click", () => choose(arrow));
  }
  const linked = arrows.find((arrow) => `#${arrow.dataset.step}` === location.hash);
  chosen = linked ?? document.querySelector(".arrow.failure") ?? arrows[0];
  mark(chosen, true);
  const sheet = document.querySelector(".sheet");
  sheet.scrollTop = chosen.getBoundingClientRect().bottom - sheet.getBoundingClientRect().bottom + 64;
  document.addEventListener("keydown", onKey);
}
