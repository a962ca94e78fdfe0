// Adds and removes the rows of triggers, and fits each row's fields to what it tests.
const rows = document.getElementById("triggers");

function fit(row) {
  const kind = row.querySelector("[name=kind]").selectedOptions[0].dataset;
  const name = row.querySelector("[name=name]");
  const content = row.querySelector("[name=content]");
  name.placeholder = kind.name;
  name.setAttribute("list", kind.list ?? "");
  content.placeholder = kind.content ?? "";
  content.readOnly = !kind.content;
  content.value = kind.content ? content.value : "";
}

const add = document.getElementById("add-trigger");
add.addEventListener("click", () => {
  const row = document.getElementById("blank-trigger").content.firstElementChild.cloneNode(true);
  const groups = [...rows.querySelectorAll("[name=groups]")].map((field) => parseInt(field.value, 10) || 0);
  row.querySelector("[name=groups]").value = Math.max(-1, ...groups) + 1;
  rows.append(row);
  fit(row);
  row.querySelector("[name=kind]").focus();
});

rows.addEventListener("change", (event) => fit(event.target.closest(".trigger")));
rows.addEventListener("click", (event) => {
  if (event.target.matches("[data-remove]")) {
    event.target.closest(".trigger").remove();
    add.focus();
  }
});
rows.querySelectorAll(".trigger:not(.headings)").forEach(fit);
