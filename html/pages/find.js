// Adds a search field to the list of groups, which works without it too. It finds members as well.
"use strict";

(() => {
  const MOST = 40;
  const search = document.querySelector("#groups .search");
  const [field, status, results] = search.children;
  const plain = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase().trim();
  const groups = Array.from(document.querySelectorAll("#groups li")).flatMap((item) => [
    { item, name: plain(item.textContent) },
    ...JSON.parse(item.dataset.members ?? "[]").map((member) => ({ item, member, name: plain(member) })),
  ]);

  function result({ item, member }) {
    const copy = item.cloneNode(true);
    if (member) copy.firstChild.appendChild(document.createElement("small")).textContent = member;
    return copy;
  }

  function matches(query) {
    const words = query.split(/[\s,]+/);
    const found = groups.filter(({ name }) => words.every((word) => name.includes(word)));
    return found.sort((a, b) => (b.name === query) - (a.name === query));
  }

  field.addEventListener("input", () => {
    const query = plain(field.value);
    const found = query ? matches(query) : [];
    results.replaceChildren(...found.slice(0, MOST).map(result));
    status.textContent = "";
    if (found.length > MOST) status.textContent = status.dataset.more;
    if (query && !found.length) status.textContent = status.dataset.none;
  });
  field.addEventListener("keydown", (event) => {
    if (event.key === "Enter") results.querySelector("a")?.click();
  });
  search.hidden = false;
})();
