// Focus on the first error, filters that apply themselves, and no double submission.
const BUSY_MS = 3000;

const focusError = (root) => root.querySelector?.('[aria-invalid="true"]')?.focus();
focusError(document);
document.addEventListener("htmx:afterSettle", ({ target, detail }) => {
  if (detail.requestConfig?.verb === "post") focusError(target);
});

document.addEventListener("change", ({ target }) => {
  if (target.form?.hasAttribute("data-autosubmit")) target.form.requestSubmit();
});

// Only for a moment, because a download or the Back button leaves this page in use.
document.addEventListener("submit", (event) => {
  const form = event.target;
  if (event.defaultPrevented || form.getAttribute("method") !== "post") return;
  if (form.ariaBusy === "true") return event.preventDefault();
  form.ariaBusy = "true";
  setTimeout(() => (form.ariaBusy = null), BUSY_MS);
});

// A secret that is shown once is the next thing to deal with.
document.querySelector(".secret button")?.focus();
