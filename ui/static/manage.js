/* Signing in, uploading and progress, on a server that has the manage page. */
"use strict";

{
  const PIECE_SIZE = 1024 * 1024; // The most that nginx passes on by default.
  const POLL_MS = 300;
  const { session } = document.currentScript.dataset;

  /** The secret comes after #, which browsers send to no server, and leaves the address at once. */
  const signIn = async () => {
    const secret = new URLSearchParams(location.hash.slice(1)).get("secret");
    if (secret === null) return;
    history.replaceState(null, "", location.pathname + location.search);
    const body = new URLSearchParams({ secret });
    const reply = await fetch(session, { method: "POST", body, keepalive: true, redirect: "manual" });
    const form = document.getElementById("sign-in");
    if (!form) return;
    if (reply.type === "opaqueredirect") location.replace(location.href);
    else form.querySelector("[role=status]").textContent = (await reply.json()).detail;
  };
  addEventListener("hashchange", signIn);
  signIn();

  class Refusal extends Error {}

  const post = async (address, body) => {
    const reply = await fetch(address, { method: "POST", body });
    const answer = await reply.json();
    if (!reply.ok) throw new Refusal(answer.detail);
    return answer;
  };

  /** Send a file a piece at a time, and give the address of its preview. */
  const upload = async (file, uploads, bar) => {
    const begun = await post(uploads, new URLSearchParams({ name: file.name, size: file.size }));
    const address = new URL(begun.upload, location.href);
    for (let offset = 0; ; offset += PIECE_SIZE) {
      bar.value = offset / (file.size || 1);
      address.searchParams.set("offset", offset);
      const piece = await file.slice(offset, offset + PIECE_SIZE).arrayBuffer();
      const { preview } = await post(address, piece);
      if (preview) return preview;
    }
  };

  const acceptFiles = (zone) => {
    const input = zone.querySelector("input");
    const bar = zone.querySelector("progress");
    const refusal = zone.querySelector(".refusal");
    const send = async (files, isFolder) => {
      if (!bar.hidden || !files.length) return;
      refusal.textContent = files.length > 1 || isFolder ? zone.dataset.oneFile : "";
      if (refusal.textContent) return;
      bar.hidden = false;
      try {
        location.assign(await upload(files[0], zone.dataset.uploads, bar));
      } catch (error) {
        refusal.textContent = error instanceof Refusal ? error.message : zone.dataset.unsent;
      }
      bar.hidden = true;
      input.value = "";
    };
    input.addEventListener("change", () => send([...input.files]));
    // The whole page takes a file: a browser would leave it to open one that missed the zone.
    document.addEventListener("dragover", (event) => {
      if (!event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      zone.classList.add("over");
    });
    document.addEventListener("dragleave", () => zone.classList.remove("over"));
    document.addEventListener("drop", (event) => {
      const { files, items } = event.dataTransfer;
      if (!files.length) return;
      event.preventDefault();
      zone.classList.remove("over");
      send([...files], items[0].webkitGetAsEntry()?.isDirectory);
    });
  };

  const followProgress = async (panel) => {
    const bar = panel.querySelector("progress");
    const line = panel.querySelector("#step");
    const announcement = document.getElementById("announcement");
    try {
      const reply = await fetch(panel.dataset.progress);
      const step = await reply.json();
      if (!reply.ok || step.finished) return location.replace(location.pathname + location.search);
      if (step.total) Object.assign(bar, { max: step.total, value: step.done });
      else bar.removeAttribute("value");
      line.textContent = step.text;
      for (const stage of panel.querySelectorAll("[data-stage]")) {
        const isCurrent = stage.dataset.stage === step.stage;
        if (isCurrent && !stage.ariaCurrent) announcement.textContent = stage.textContent;
        stage.ariaCurrent = isCurrent ? "step" : null;
      }
    } catch {
      line.textContent = panel.dataset.lost;
    }
    setTimeout(followProgress, POLL_MS, panel);
  };

  /** Once a choice differs, what was previewed no longer holds, and the next step is to look again. */
  const watchChoices = (form) => {
    form.addEventListener("change", ({ target }) => {
      if (target.name === "title") return;
      const status = form.querySelector("[data-changed]");
      status.textContent = status.dataset.changed;
      form.querySelector(".previewed")?.remove();
      form.querySelector(".actions [value=confirm]")?.remove();
      form.querySelector(".actions [value=preview]").classList.remove("quiet");
      target.classList.remove("unread");
    });
  };

  document.querySelectorAll("[data-uploads]").forEach(acceptFiles);
  document.querySelectorAll("[data-progress]").forEach(followProgress);
  document.querySelectorAll("#preview").forEach(watchChoices);
}
