// Rewrites each <time data-style> in the viewer's zone. Its tooltip names the zone.
const locale = navigator.languages.find((tag) => /^en(-[A-Z]{2})?$/.test(tag)) ?? "en-GB";
const format = (options) => new Intl.DateTimeFormat(locale, options).format;
const FORMATS = {
  date: format({ dateStyle: "medium" }),
  minutes: format({ dateStyle: "medium", timeStyle: "short" }),
  seconds: format({ dateStyle: "medium", timeStyle: "medium" }),
  relative,
};
const inFull = format({ dateStyle: "full", timeStyle: "long" });
const distance = new Intl.RelativeTimeFormat(locale, { style: "short" });

function relative(moment) {
  const minutes = Math.trunc((moment - Date.now()) / 60_000);
  if (minutes === 0) return moment - Date.now() > 5000 ? "in under a minute" : "just now";
  if (Math.abs(minutes) < 60) return distance.format(minutes, "minute");
  if (Math.abs(minutes) < 24 * 60) return distance.format(Math.trunc(minutes / 60), "hour");
  return FORMATS.minutes(moment);
}

function localize() {
  for (const element of document.querySelectorAll("time[data-style]")) {
    const moment = new Date(element.dateTime);
    const text = (FORMATS[element.dataset.style] ?? FORMATS.minutes)(moment);
    if (element.textContent !== text) element.textContent = text;
    element.title ||= inFull(moment);
  }
}

localize();
setInterval(localize, 30_000);
document.addEventListener("htmx:afterSwap", localize);
document.addEventListener("htmx:load", localize);
