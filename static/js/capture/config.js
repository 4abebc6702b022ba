/** What the server told the page about its session. */
export const config = JSON.parse(document.getElementById("config").textContent);
