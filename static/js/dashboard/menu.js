// The sidebar, which folds away on a narrow screen.
const button = document.querySelector(".menu-button");
const isOpen = () => button.ariaExpanded === "true";

button?.addEventListener("click", () => (button.ariaExpanded = String(!isOpen())));
button?.closest(".sidebar").addEventListener("keydown", (event) => {
  if (event.key !== "Escape" || !isOpen()) return;
  button.ariaExpanded = "false";
  button.focus();
});
