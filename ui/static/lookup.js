/* <guifan-lookup>: authority type-ahead for any form. docs/web.md describes its attributes.
 *
 * The field stays an ordinary <input> in the page's own tree, so labels, validation, styles and
 * submission work as they did, and ARIA references need not cross a shadow boundary.
 */
(() => {
  "use strict";

  const script = document.currentScript;
  const SERVER = new URL("..", script.src).href;
  /** How long the previous list may stand in while its replacement is on the way. */
  const GRACE_MS = 200;
  /** What a key press reports when an input method has taken it. Safari gives no other sign. */
  const IME_KEY = 229;
  const LONGEST_QUERY = 256;
  const SCHEMES_NAMED = 12;

  const WORDS = {
    zh: {
      list: "候选标目", count: "{n} 条候选", none: "没有相符的标目", failed: "暂时无法连接规范库",
      noScheme: "规范库中没有词表“{wrong}”。现有：{known}", refused: "规范库不接受此请求，请检查 type 和 limit 设置",
      correction: "近似", deprecated: "已停用", referenced: "仅被引用", provisional: "暂定",
      numeral: "数字写法不同", greek: "希腊字母写法不同", regional: "地区用词不同", "iteration-mark": "叠字符号",
      kana: "假名写法不同", abbreviation: "可能是其简称", romanization: "按名称的罗马字拼写",
      topic: "论题", person: "个人", family: "家族", organization: "团体", meeting: "会议",
      place: "地名", title: "题名", "name-title": "名称/题名", genre: "形式/体裁", time: "时代",
      event: "事件", trademark: "商标", character: "虚构角色", class: "类目", collection: "集合",
    },
    en: {
      list: "Suggested headings", count: "Suggestions: {n}", none: "No heading matches",
      failed: "The authority file cannot be reached",
      noScheme: "There is no scheme “{wrong}”. There are: {known}",
      refused: "The request was refused: check the type and limit settings",
      correction: "near match", deprecated: "deprecated", referenced: "referenced only",
      numeral: "other numerals", greek: "Greek letter or its name", regional: "regional word",
      "iteration-mark": "iteration mark", kana: "other kana", abbreviation: "possible abbreviation",
      romanization: "romanised name",
    },
  };

  const STYLE = `
    :where(guifan-lookup) { display: inline-block; position: relative; }
    .guifan-popup {
      position: absolute; inset: 100% auto auto 0; z-index: 2147483647; box-sizing: border-box;
      min-width: 100%; margin: 4px 0 0; padding: 4px; overflow: hidden;
      border: 1px solid var(--guifan-line, #d5cfc3); border-radius: 6px;
      background: var(--guifan-paper, #fff); color: var(--guifan-ink, #22201c);
      box-shadow: 0 10px 28px #0003; font-size: 15px; font-weight: 400; line-height: 1.5;
      text-align: start; white-space: normal;
    }
    .guifan-popup[hidden], .guifan-popup [hidden] { display: none; }
    .guifan-list { max-height: min(30em, 70vh); overflow-y: auto; }
    .guifan-option {
      display: flex; flex-wrap: wrap; align-items: baseline; gap: 0 12px;
      padding: 7px 10px; border-radius: 4px; cursor: pointer; overflow-wrap: anywhere;
    }
    .guifan-option:hover, .guifan-option[aria-selected="true"] {
      background: var(--guifan-active, #f1ede4);
    }
    .guifan-option[aria-selected="true"] {
      box-shadow: inset 3px 0 var(--guifan-accent, #a3301f); outline: 2px solid transparent;
    }
    .guifan-option mark {
      padding: 0; background: none; color: var(--guifan-accent, #a3301f); font-weight: 600;
    }
    .guifan-heading { flex: 1 1 auto; }
    .guifan-context, .guifan-note { color: var(--guifan-muted, #655f55); font-size: 13px; }
    .guifan-note { padding: 7px 10px; }
    .guifan-status {
      position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%);
    }`;

  /** A constructed sheet passes a strict Content-Security-Policy; a <style> element would not. */
  function addStyle(root) {
    if (styled.has(root)) return;
    styled.add(root);
    if ("adoptedStyleSheets" in root) {
      const sheet = new CSSStyleSheet();
      sheet.replaceSync(STYLE);
      root.adoptedStyleSheets = [...root.adoptedStyleSheets, sheet];
    } else {
      (root.head ?? root).append(element("style", {}, STYLE));
    }
  }
  const styled = new WeakSet();

  /** Children that are strings become text nodes: nothing from a record is parsed as HTML. */
  function element(name, attributes, ...children) {
    const node = document.createElement(name);
    for (const [key, value] of Object.entries(attributes)) node.setAttribute(key, value);
    node.append(...children);
    return node;
  }

  /** The API counts code points, where a JavaScript string counts UTF-16 units. */
  function highlighted({ label, ranges }) {
    const characters = Array.from(label);
    const text = (start, end) => characters.slice(start, end).join("");
    const nodes = [];
    let at = 0;
    for (const [start, end] of ranges) {
      nodes.push(text(at, start), element("mark", {}, text(start, end)));
      at = end;
    }
    return [...nodes, text(at)];
  }

  function heading({ label, notation, match }) {
    const number = notation ? `${notation} ` : "";
    if (match?.role === "notation") return [...highlighted(match), ` ${label}`];
    if (match?.label === label) return [number, ...highlighted(match)];
    if (!match || match.role === "hidden") return [number, label];
    return [...highlighted(match), " → ", number, label];
  }

  let serial = 0;

  class Lookup extends HTMLElement {
    /** The chosen hit, or null once the text has been edited. */
    concept = null;
    input = null;
    #hits = [];
    #active = -1;
    #request = null;
    #grace = 0;
    #popup;
    #list;
    #note;
    #status;
    #idField;
    #connection;

    connectedCallback() {
      // While the page is being parsed, the element is connected before its children exist.
      if (document.readyState === "loading") {
        document.addEventListener("DOMContentLoaded", () => this.#connect(), { once: true });
      } else {
        this.#connect();
      }
    }

    disconnectedCallback() {
      this.#connection?.abort();
      if (this.input) this.#close();
    }

    #connect() {
      if (!this.isConnected) return;
      if (!this.input) this.#build();
      addStyle(this.getRootNode());
      this.#connection?.abort();
      this.#connection = new AbortController();
      const { signal } = this.#connection;
      this.input.form?.addEventListener("reset", () => this.#reset(), { signal });
      addEventListener("resize", () => this.#place(), { signal });
      addEventListener("scroll", () => this.#place(), { signal, capture: true, passive: true });
    }

    #build() {
      // Cataloguing forms repeat a field by cloning it, which copies these parts but not their life.
      this.querySelectorAll(".guifan-popup, .guifan-status").forEach((part) => part.remove());
      const id = `guifan-list-${++serial}`;
      const input = (this.input = this.querySelector("input:not([type=hidden])") ?? this.#field());
      const combobox = {
        role: "combobox", autocomplete: "off", autocapitalize: "off", spellcheck: "false",
        "aria-autocomplete": "list", "aria-expanded": "false", "aria-controls": id,
      };
      for (const [key, value] of Object.entries(combobox)) input.setAttribute(key, value);
      this.#list = element("div", {
        id, class: "guifan-list", role: "listbox", tabindex: -1, "aria-label": this.#word("list"),
      });
      this.#note = element("div", { class: "guifan-note" });
      this.#popup = element("div", { class: "guifan-popup", hidden: "" }, this.#list, this.#note);
      if (this.#popup.showPopover) this.#popup.popover = "manual";
      this.#status = element("span", { class: "guifan-status", role: "status" });
      this.append(this.#popup, this.#status);
      if (this.hasAttribute("id-name")) {
        this.#idField = this.querySelector("input[type=hidden]") ??
          this.appendChild(element("input", { type: "hidden", name: this.getAttribute("id-name") }));
        this.#idField.dataset.initial = this.#idField.value;
      }

      input.addEventListener("input", (event) => this.#onInput(event));
      input.addEventListener("compositionend", () => this.#ask());
      input.addEventListener("keydown", (event) => this.#pressed(event));
      input.addEventListener("copy", (event) => this.#copy(event));
      input.addEventListener("blur", () => this.#close());
      // Keep the focus in the field, or the list would close before the click arrives.
      this.#popup.addEventListener("mousedown", (event) => event.preventDefault());
      this.#list.addEventListener("click", (event) => {
        event.preventDefault();
        const position = [...this.#list.children].indexOf(event.target.closest("[role=option]"));
        if (position >= 0) this.#choose(this.#hits[position]);
      });
    }

    #field() {
      const input = element("input", { type: "text" });
      for (const name of ["name", "value", "placeholder", "required", "disabled", "aria-label"]) {
        if (this.hasAttribute(name)) input.setAttribute(name, this.getAttribute(name));
      }
      this.removeAttribute("aria-label");
      return this.appendChild(input);
    }

    #word(key) {
      const language = this.closest("[lang]")?.lang.toLowerCase() || "zh";
      return WORDS[language.startsWith("zh") ? "zh" : "en"][key] ?? key;
    }

    #onInput(event) {
      if (event.detail?.chosen) return;
      this.#hold(null);
      // On a desktop the candidate window would cover the list. A phone's keyboard composes
      // even Latin letters, so waiting there would mean no suggestions at all.
      if (event.isComposing && !matchMedia("(pointer: coarse)").matches) this.#close();
      else this.#ask();
    }

    #pressed(event) {
      if (event.isComposing || event.keyCode === IME_KEY) return;
      const open = !this.#popup.hidden;
      if (event.key === "ArrowDown" || event.key === "ArrowUp") {
        event.preventDefault();
        if (open) this.#move(event.key === "ArrowDown" ? 1 : -1);
        else this.#ask();
      } else if (event.key === "Enter" && this.#active >= 0) {
        event.preventDefault();
        this.#choose(this.#hits[this.#active]);
      } else if (event.key === "Escape" || event.key === "Enter") {
        if (open && event.key === "Escape") event.preventDefault();
        this.#close();
      } else if (["ArrowLeft", "ArrowRight", "Home", "End"].includes(event.key)) {
        this.#activate(-1);
      }
    }

    /** With a suggestion marked and no text selected, copying takes the suggestion. */
    #copy(event) {
      const hit = this.#hits[this.#active];
      if (!hit || this.input.selectionStart !== this.input.selectionEnd) return;
      event.clipboardData.setData("text/plain", (hit.type === "class" && hit.notation) || hit.label);
      event.preventDefault();
    }

    #route(name) {
      const server = (this.getAttribute("server") ?? SERVER).replace(/\/?$/, "/");
      return new URL(`${server}api/v1/${name}`, document.baseURI);
    }

    #address(text) {
      const url = this.#route("suggest");
      url.searchParams.set("q", text);
      const attributes = { scheme: "scheme", type: "type", limit: "limit", lang: "heading-lang" };
      for (const [parameter, attribute] of Object.entries(attributes)) {
        for (const value of this.getAttribute(attribute)?.match(/[^\s,]+/g) ?? []) {
          url.searchParams.append(parameter, value);
        }
      }
      return url;
    }

    async #ask() {
      const text = this.input.value.trim();
      if (!text || !this.input.matches(":focus")) return this.#close();
      this.#cancel();
      this.#activate(-1);
      const { signal } = (this.#request = new AbortController());
      this.#grace = setTimeout(() => this.#hide(), GRACE_MS);
      let hits = [];
      let note = this.#word("none");
      try {
        const address = this.#address(Array.from(text).slice(0, LONGEST_QUERY).join(""));
        const reply = await fetch(address, { signal });
        if (reply.ok) hits = (await reply.json()).items;
        else note = await this.#refusal(reply.status, address, signal);
      } catch {
        note = this.#word("failed");
      }
      if (signal.aborted) return;
      clearTimeout(this.#grace);
      this.#show(hits, note);
    }

    /** A mistake in the field's own settings must not look like a server that is down. */
    async #refusal(status, address, signal) {
      if (status === 400) return this.#word("refused");
      if (status !== 404) return this.#word("failed");
      const { items } = await (await fetch(this.#route("schemes"), { signal })).json();
      const known = items.map((scheme) => scheme.id);
      const wrong = address.searchParams.getAll("scheme").filter((id) => !known.includes(id));
      if (!wrong.length) return this.#word("failed");
      const values = { wrong: wrong.join(", "), known: known.slice(0, SCHEMES_NAMED).join(", ") };
      return this.#word("noScheme").replace(/\{(\w+)\}/g, (_, name) => values[name]);
    }

    #show(hits, note) {
      this.#activate(-1);
      this.#hits = hits;
      this.#list.replaceChildren(...hits.map((hit, position) => this.#option(hit, position)));
      this.#list.hidden = !hits.length;
      this.#note.hidden = hits.length > 0;
      this.#note.textContent = note;
      this.#status.textContent = hits.length ? this.#word("count").replace("{n}", hits.length) : note;
      this.input.setAttribute("aria-expanded", hits.length > 0);
      this.#popup.hidden = false;
      this.#popup.togglePopover?.(true);
      this.#place();
    }

    #option(hit, position) {
      const context = [
        hit.match?.by in WORDS.en && this.#word(hit.match.by),
        hit.status !== "established" && this.#word(hit.status),
        ...hit.context.split(" · ").filter((part) => part !== hit.notation),
        this.#word(hit.type),
      ];
      return element(
        "div",
        { id: `${this.#list.id}-${position}`, class: "guifan-option", role: "option", "aria-selected": false },
        element("span", { class: "guifan-heading" }, ...heading(hit)),
        element("span", { class: "guifan-context" }, context.filter(Boolean).join(" · ")),
      );
    }

    /** A popover escapes a host's `overflow: hidden`, but must then be placed on the page. */
    #place() {
      if (this.#popup.hidden || !this.#popup.showPopover) return;
      const field = this.input.getBoundingClientRect();
      const page = document.documentElement.clientWidth;
      const width = Math.min(Math.max(field.width, 360), page - 16);
      Object.assign(this.#popup.style, {
        top: `${field.bottom + scrollY}px`,
        left: `${Math.max(0, Math.min(field.left, page - width - 8)) + scrollX}px`,
        width: `${width}px`,
        minWidth: "0",
      });
    }

    /** The field itself is a stop in the cycle, between the last option and the first. */
    #move(step) {
      const stops = this.#hits.length + 1;
      this.#activate(((this.#active + 1 + step + stops) % stops) - 1);
    }

    #activate(position) {
      this.#list.children[this.#active]?.setAttribute("aria-selected", false);
      this.#active = position;
      const option = this.#list.children[position];
      if (!option) return this.input.removeAttribute("aria-activedescendant");
      option.setAttribute("aria-selected", true);
      option.scrollIntoView({ block: "nearest" });
      this.input.setAttribute("aria-activedescendant", option.id);
    }

    #choose(hit) {
      this.#close();
      // React tracks the value through the element's own setter, and would see no change.
      const setValue = Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, "value").set;
      setValue.call(this.input, hit[this.getAttribute("fill")] || hit.label);
      this.#hold(hit);
      this.input.dispatchEvent(new CustomEvent("input", { bubbles: true, detail: { chosen: true } }));
      this.input.dispatchEvent(new Event("change", { bubbles: true }));
      this.dispatchEvent(new CustomEvent("guifan-select", { bubbles: true, composed: true, detail: hit }));
    }

    #hold(hit) {
      this.concept = hit;
      if (this.#idField) this.#idField.value = hit?.id ?? "";
    }

    #reset() {
      this.#close();
      this.concept = null;
      if (this.#idField) this.#idField.value = this.#idField.dataset.initial;
    }

    #cancel() {
      this.#request?.abort();
      clearTimeout(this.#grace);
    }

    #hide() {
      this.#activate(-1);
      this.#status.textContent = "";
      this.input.setAttribute("aria-expanded", false);
      if (this.isConnected) this.#popup.togglePopover?.(false);
      this.#popup.hidden = true;
    }

    #close() {
      this.#cancel();
      this.#hide();
    }
  }

  /** `<script data-field="#subject" data-scheme="cct">` wraps fields that are already there. */
  function wrapFields() {
    const { field, ...options } = script.dataset;
    for (const input of document.querySelectorAll(field)) {
      if (input.closest("guifan-lookup")) continue;
      const lookup = document.createElement("guifan-lookup");
      for (const [key, value] of Object.entries(options)) {
        lookup.setAttribute(key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`), value);
      }
      const place = document.createComment("");
      const focused = input.matches(":focus");
      input.replaceWith(place);
      // Without a box of its own, the wrapper leaves the host's layout as it was.
      if (lookup.showPopover) lookup.style.display = "contents";
      lookup.append(input);
      place.replaceWith(lookup);
      if (focused) input.focus();
    }
  }

  if (!customElements.get("guifan-lookup")) customElements.define("guifan-lookup", Lookup);
  if (script.dataset.field) {
    if (document.readyState === "loading") document.addEventListener("DOMContentLoaded", wrapFields);
    else wrapFields();
  }
})();
