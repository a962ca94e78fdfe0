// Shows the message behind the chosen arrow. The ladder is one tab stop, and the arrow keys move within it.
const LEAST_SCALE = 0.75;
const sheet = document.querySelector(".sheet");
const drawings = { wide: [...sheet.children], narrow: [...document.getElementById("narrow-ladder").content.children] };
const onPhone = matchMedia("(max-width: 620px)");
let arrows = [];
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
  // Where the message is under the ladder, this brings both into view.
  sheet.parentElement.scrollIntoView({ block: "nearest" });
}

function onKey(event) {
  const index = arrows.indexOf(chosen);
  const next = arrows[{ ArrowDown: index + 1, ArrowUp: index - 1, Home: 0, End: arrows.length - 1 }[event.key]];
  if (next && !event.target.closest(".inspector")) {
    event.preventDefault();
    choose(next);
  }
}

// A drawing shrinks to fit its sheet, but only as far as it can be read; beyond that it scrolls.
function draw() {
  sheet.replaceChildren(...(onPhone.matches ? drawings.narrow : drawings.wide));
  sheet.classList.toggle("narrow", onPhone.matches);
  for (const svg of sheet.children) {
    svg.style.minWidth = `${svg.getAttribute("width") * LEAST_SCALE}px`;
  }
  arrows = [...sheet.querySelectorAll(".arrow")];
  arrows.forEach((arrow) => mark(arrow, false));
  const linked = arrows.find((arrow) => `#${arrow.dataset.step}` === location.hash);
  chosen = linked ?? sheet.querySelector(".arrow.failure") ?? arrows[0];
  if (chosen) {
    mark(chosen, true);
    sheet.scrollTop += chosen.getBoundingClientRect().bottom - sheet.getBoundingClientRect().bottom + 64;
  }
}

sheet.addEventListener("click", (event) => {
  const arrow = event.target.closest(".arrow");
  if (arrow) {
    choose(arrow);
  }
});
document.addEventListener("keydown", onKey);
onPhone.addEventListener("change", draw);
draw();
