import { phrase } from "./screens.js";

const CONFIRMATION_MS = 2000;

async function copy(field) {
  field.select();
  try {
    await navigator.clipboard.writeText(field.value);
    return true;
  } catch {
    // In-app browsers, where copying matters most, often refuse the clipboard API.
    return document.execCommand("copy");
  }
}

export function enableCopyButtons() {
  for (const button of document.querySelectorAll("[data-copy]")) {
    const label = button.textContent;
    button.addEventListener("click", async () => {
      if (!(await copy(button.parentElement.querySelector("input")))) return;
      button.textContent = phrase("copied");
      setTimeout(() => (button.textContent = label), CONFIRMATION_MS);
    });
  }
}
