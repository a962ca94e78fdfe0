// Uploads a file as it is, shows how far the import has come, and then its report.
const form = document.getElementById("import");
const progress = form.querySelector("progress");
const report = document.getElementById("report");

async function showProgress() {
  const state = await fetch("import-progress").then((response) => response.json()).catch(() => ({}));
  if (state.total > 0) {
    progress.max = state.total;
    progress.value = state.done;
  }
}

function complain(sentence) {
  report.replaceChildren(Object.assign(document.createElement("p"), { className: "banner bad", textContent: sentence }));
}

function setBusy(isBusy) {
  progress.hidden = !isBusy;
  progress.removeAttribute("value");
  form.querySelectorAll("button").forEach((button) => (button.disabled = isBusy));
}

async function upload(dryRun) {
  const response = await fetch(`import?dryRun=${dryRun}`, {
    method: "POST",
    headers: { "X-Form-Token": form.elements.token.value },
    body: form.elements.file.files[0],
  });
  if (response.redirected) {
    complain("Your session has ended. Reload the page to sign in.");
  } else if (response.ok) {
    report.replaceChildren(...new DOMParser().parseFromString(await response.text(), "text/html").body.childNodes);
  } else {
    complain((await response.json()).detail);
  }
}

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  report.replaceChildren();
  setBusy(true);
  const polling = setInterval(showProgress, 400);
  await upload(event.submitter.value).catch(() =>
    complain("The upload broke off. If you changed the file after choosing it, choose it again."));
  clearInterval(polling);
  setBusy(false);
  event.submitter.focus();
});
