// Asks before a form with data-confirm, on itself or on its button, is sent.
const dialog = document.getElementById("confirm");
let confirmed = null;

function ask({ confirm, confirmTitle, confirmAction, confirmTone }) {
  const action = document.getElementById("confirm-action");
  document.getElementById("confirm-title").textContent = confirmTitle ?? "Are you sure?";
  document.getElementById("confirm-text").textContent = confirm;
  action.textContent = confirmAction ?? "Confirm";
  action.className = `button primary ${confirmTone ?? "danger"}`;
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => resolve(dialog.returnValue === "confirm"), { once: true });
  });
}

// While capturing, so that it runs before htmx does.
document.addEventListener("submit", async (event) => {
  const { target: form, submitter } = event;
  const asking = [submitter, form].find((element) => element?.hasAttribute("data-confirm"));
  if (!asking || confirmed === form) return;
  event.preventDefault();
  event.stopPropagation();
  if (!(await ask(asking.dataset))) return;
  confirmed = form;
  form.requestSubmit(submitter);
  confirmed = null;
}, true);
