// What every page shares: local times, confirmations, the search key, and parts that keep themselves fresh.
const REFRESH_MILLIS = 3000;

function localise(root) {
  for (const time of root.querySelectorAll("time")) {
    const date = new Date(time.dateTime);
    const day = date.toDateString() === new Date().toDateString() ? {} : { day: "numeric", month: "short" };
    time.title = time.textContent;
    time.textContent = date.toLocaleString([], { ...day, hour: "2-digit", minute: "2-digit", second: "2-digit", hourCycle: "h23" });
  }
}

// Nothing is replaced under the keyboard, a selection, or a pointer that is about to click.
function isInUse(part) {
  return part.contains(document.activeElement) || !getSelection().isCollapsed || part.querySelector("a:hover, button:hover");
}

async function refresh(part) {
  if (!document.hidden && !isInUse(part)) {
    const text = await fetch(location.href).then((response) => response.text()).catch(() => "");
    const fresh = new DOMParser().parseFromString(text, "text/html").getElementById(part.id);
    if (fresh && !isInUse(part)) {
      localise(fresh);
      if (fresh.innerHTML !== part.innerHTML) {
        part.replaceChildren(...fresh.childNodes);
      }
    }
  }
  setTimeout(refresh, REFRESH_MILLIS, part);
}

function markFault(name) {
  const field = name && document.getElementsByName(name)[0];
  if (field) {
    field.closest("details")?.setAttribute("open", "");
    field.setAttribute("aria-invalid", "true");
    field.setAttribute("aria-describedby", "problem");
    field.focus();
  }
}

document.addEventListener("submit", (event) => {
  const question = event.target.dataset.confirm;
  if (question && !confirm(question)) {
    event.preventDefault();
  }
});

document.addEventListener("keydown", (event) => {
  const search = document.querySelector("[type=search]");
  if (event.key === "/" && search && !event.target.matches("input, textarea, select")) {
    event.preventDefault();
    search.focus();
  }
});

for (const picker of document.querySelectorAll("[data-fills]")) {
  picker.addEventListener("change", async () => {
    if (picker.files.length > 0) {
      document.getElementById(picker.dataset.fills).value = await picker.files[0].text();
    }
  });
}

// Times that are typed into a search are the browser's own.
for (const zone of document.querySelectorAll("[name=zone]")) {
  zone.value = Intl.DateTimeFormat().resolvedOptions().timeZone;
}

localise(document);
markFault(document.querySelector("main").dataset.faultyField);
document.querySelectorAll("[data-live]").forEach((part) => setTimeout(refresh, REFRESH_MILLIS, part));
const here = document.querySelector(".bar [aria-current]");
here?.parentElement.scrollTo({ left: here.offsetLeft - 96 });
