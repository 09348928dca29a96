/* What scripts add to pages that are whole without them. */
"use strict";

const CONFIRMATION_MS = 1500;

/** An ID in a path, as `segment` in urls.py writes it. */
function segment(id) {
  const tidied = id.split("/").some((part) => ["", ".", ".."].includes(part));
  const encoded = encodeURIComponent(id).replaceAll("%3A", ":");
  return tidied ? encoded : encoded.replaceAll("%2F", "/");
}

document.addEventListener("guifan-select", ({ target, detail }) => {
  const { concepts } = target.dataset;
  // The hit for a built number is the class that it is built on, and its context starts with it.
  if ("numbers" in target.dataset && detail.match?.by === "notation") {
    target.input.value = detail.context.match(/^[A-Z]\S*/)?.[0] ?? detail.notation;
  }
  if (!concepts) return target.input.form.requestSubmit();
  // The home link has just what every page carries on: the language and the house style.
  location.assign(concepts + segment(detail.id) + document.querySelector("a.brand").search);
});

document.addEventListener("keydown", (event) => {
  if (event.key !== "/" || event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.isComposing || event.target.closest("input, textarea, select")) return;
  const box = document.querySelector("[role=search] input[type=text]");
  if (!box) return;
  event.preventDefault();
  box.focus();
  box.select();
});

/** Browsers keep the clipboard API from plain HTTP, which is how most intranets are served. */
async function copy(text) {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    const fill = (event) => {
      event.clipboardData.setData("text/plain", text);
      event.preventDefault();
    };
    document.addEventListener("copy", fill);
    const copied = document.execCommand("copy");
    document.removeEventListener("copy", fill);
    return copied;
  }
}

for (const button of document.querySelectorAll("[data-copy]")) {
  const label = button.firstChild;
  const resting = label.data;
  const announcement = document.getElementById("announcement");
  button.hidden = false;
  button.addEventListener("click", async () => {
    const copied = await copy(button.dataset.copy);
    label.data = announcement.textContent = document.body.dataset[copied ? "copied" : "notCopied"];
    button.classList.toggle("done", copied);
    setTimeout(() => {
      label.data = resting;
      announcement.textContent = "";
      button.classList.remove("done");
    }, CONFIRMATION_MS);
  });
}

// In a long level, the open concept may lie below what its panel shows.
const branch = document.querySelector(".placed > .branch");
const openNode = branch?.querySelector("[aria-current]");
if (openNode) branch.scrollTop = Math.max(0, openNode.offsetTop - branch.clientHeight / 2);

const phone = matchMedia("(max-width: 46rem)");
function foldFilters() {
  document.querySelector("details.filters")?.toggleAttribute("open", !phone.matches);
}
phone.addEventListener("change", foldFilters);
foldFilters();

/** Send what a form on the reference page describes, and give the exchange as text. */
async function tryRequest(form) {
  const { method } = form.dataset;
  let address = form.dataset.try;
  const query = new URLSearchParams();
  for (const [name, value] of new FormData(form)) {
    if (address.includes(`{${name}}`)) address = address.replace(`{${name}}`, segment(value));
    else if (value) query.append(name, value);
  }
  if (String(query)) address += `?${query}`;
  const body = form.querySelector("textarea")?.value;
  const headers = body === undefined ? {} : { "Content-Type": "application/json" };
  const reply = await fetch(address, { method, headers, body });
  return `${method} ${address}\n${reply.status} ${reply.statusText}\n\n${await shown(reply)}`;
}

/** A download is named, and not read. */
async function shown(reply) {
  const file = reply.headers.get("Content-Disposition");
  if (file) {
    await reply.body.cancel();
    return `Content-Disposition: ${file}`;
  }
  const isJson = reply.headers.get("Content-Type")?.includes("json");
  return isJson ? JSON.stringify(await reply.json(), null, 2) : reply.text();
}

for (const form of document.querySelectorAll("[data-try]")) {
  form.querySelector("button").hidden = false;
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    const answer = form.querySelector("pre");
    answer.textContent = await tryRequest(form).catch(String);
    answer.hidden = false;
  });
}
