// Shows who is here this week and next, from the lists of the whole term further down the page.
"use strict";

(() => {
  const weeks = document.querySelector(".weeks");
  const now = new Date();
  // Python counts weekdays from Monday, and JavaScript from Sunday.
  const sinceStart = (now.getDay() + 13 - weeks.dataset.weekStarts) % 7;
  const day = (offset) =>
    new Date(Date.UTC(now.getFullYear(), now.getMonth(), now.getDate() - sinceStart + offset))
      .toISOString()
      .slice(0, 10);
  const entries = Array.from(document.querySelectorAll("#visitors > li"));

  Array.from(weeks.children).forEach((section, number) => {
    const [first, last] = [day(7 * number), day(7 * number + 6)];
    const heads = document.querySelector(`#head-counts [data-begins="${first}"]`);
    if (!heads) return;
    const [, summary, list] = section.children;
    summary.textContent = Array.from(heads.children, (part) => part.textContent).join(" · ");
    const here = entries.filter(({ dataset }) => dataset.first <= last && first <= dataset.last);
    list.append(...here.map((entry) => entry.cloneNode(true)));
    weeks.hidden = false;
  });
  // In a gap of the term, it is news that nobody comes.
  const begun = entries.some(({ dataset }) => dataset.first <= day(0));
  if (begun && entries.some(({ dataset }) => dataset.last >= day(0))) weeks.hidden = false;
})();
