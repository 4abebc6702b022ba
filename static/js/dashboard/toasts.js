// Short messages in the corner. An error stays until it is dismissed.
const LIFETIME_MS = 7000;
const region = document.getElementById("toasts");

export function toast(text, tone = "success") {
  for (const shown of [...region.children]) if (shown.textContent === text) shown.remove();
  const element = document.getElementById("toast-template").content.firstElementChild.cloneNode(true);
  element.classList.add(tone);
  element.querySelector("p").textContent = text;
  region.append(element);
  expire(element);
  return element;
}

function expire(element) {
  if (element.matches(".danger, .warning")) return;
  setTimeout(() => (element.matches(":hover, :focus-within") ? expire(element) : element.remove()), LIFETIME_MS);
}

[...region.children].forEach(expire);
region.addEventListener("click", ({ target }) => target.closest("button")?.closest(".toast").remove());

const isPoll = (event) => event.detail.elt.matches("[data-poll]");
document.addEventListener("htmx:responseError", (event) => {
  const { xhr } = event.detail;
  const explained = xhr.getResponseHeader("HX-Reswap") === "none";
  if (!isPoll(event)) toast(explained ? xhr.responseText : "Something went wrong. Try again.", "danger");
});
document.addEventListener("htmx:sendError", (event) => {
  if (!isPoll(event)) toast("The server could not be reached. Try again.", "danger");
});
