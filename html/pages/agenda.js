// Marks what is under way or comes next, and offers to subscribe to the calendar.
// The page is complete without it.
"use strict";

(() => {
  const now = new Date();
  const today = new Date(now - now.getTimezoneOffset() * 60000).toISOString().slice(0, 10);
  const agenda = document.querySelector(".agenda[data-now]");
  const ahead = Array.from(agenda?.querySelectorAll("[data-last]") ?? []).filter(
    (entry) => entry.dataset.last >= today,
  );
  const running = ahead.filter((entry) => entry.dataset.first <= today);
  const next = ahead.filter((entry) => entry.dataset.first === ahead[0].dataset.first);

  for (const entry of running.length ? running : next) {
    const badge = document.createElement("span");
    badge.className = "badge now";
    badge.textContent = running.length ? agenda.dataset.now : agenda.dataset.next;
    entry.querySelector("time").after(" ", badge);
    if (running.length) entry.setAttribute("aria-current", "date");
  }

  // Only a calendar that a server holds can be subscribed to.
  if (location.protocol.startsWith("http")) {
    const subscribe = document.querySelector("#subscribe");
    subscribe.href = subscribe.href.replace(/^https?:/, "webcal:");
    subscribe.hidden = false;
  }
})();
