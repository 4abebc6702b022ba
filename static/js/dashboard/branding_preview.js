/** Dresses the framed capture page in what the editor holds. */
const frame = document.getElementById("preview");
const DARK = "(prefers-color-scheme: dark)";
const darkRules = new WeakSet();
const wanted = { screen: "consent", scheme: "light", stylesheet: null, logo: null };
let page = null;
let savedBrand = null;

export function preview(changes) {
  Object.assign(wanted, changes);
  if (!page) return;
  for (const screen of page.querySelectorAll("[data-screen]")) screen.hidden = screen.dataset.screen !== wanted.screen;
  wearLogo();
  wearColors();
  wearScheme();
}

function wearLogo() {
  const brand = savedBrand.cloneNode(true);
  if (wanted.logo) {
    brand.className = `brand logo${wanted.logo.needs_dark_ground ? " on-dark" : ""}`;
    brand.replaceChildren(Object.assign(page.createElement("img"), { src: wanted.logo.source, alt: "Your logo" }));
  }
  const shown = page.querySelector(".brand");
  if (!shown.isEqualNode(brand)) shown.replaceWith(brand);
}

/** `stylesheet` is null for the saved colours, and empty for the defaults. */
function wearColors() {
  const links = [...page.querySelectorAll("link[href^='/branding/colors/']")];
  if (wanted.stylesheet === null || wanted.stylesheet === links.at(-1)?.getAttribute("href")) return;
  const dropOld = () => links.forEach((link) => link.remove());
  if (!wanted.stylesheet) return dropOld();
  const link = Object.assign(page.createElement("link"), { rel: "stylesheet", href: wanted.stylesheet });
  // The old sheet stays until the new one is in, so that the defaults never flash.
  link.addEventListener("load", () => {
    dropOld();
    wearScheme();
  });
  page.head.append(link);
}

/** The page follows the device's theme, so its dark rules are switched on and off from here. */
function wearScheme() {
  page.documentElement.style.colorScheme = wanted.scheme;
  for (const link of page.querySelectorAll("link[rel=stylesheet]")) {
    for (const rule of rulesOf(link)) {
      if (rule.media?.mediaText === DARK) darkRules.add(rule);
      if (darkRules.has(rule)) rule.media.mediaText = wanted.scheme === "dark" ? "all" : "not all";
    }
  }
}

function rulesOf(link) {
  try {
    return link.sheet?.cssRules ?? [];
  } catch {
    return []; // Firefox refuses to read a sheet that is still loading.
  }
}

/** One moment of the practice, which shows the ring, the dot and the button together. */
function poseStage(stage) {
  const phrase = (name) => page.querySelector(`[data-phrase="${name}"]`).textContent;
  stage.dataset.mode = "practice";
  stage.querySelector(".orbit").dataset.direction = "right";
  for (const [slot, name] of Object.entries({ mode: "practice", prompt: "right", advice: "steer" })) {
    stage.querySelector(`[data-slot="${slot}"]`).textContent = phrase(name);
  }
  stage.querySelector(".target").style.transform = "translate(100px, 0)";
  stage.querySelector(".guide").setAttribute("x2", 100);
  stage.querySelector("#start").disabled = false;
}

function adopt() {
  const stage = frame.contentDocument?.querySelector("[data-screen=stage]");
  if (!stage || frame.contentDocument === page) return;
  page = frame.contentDocument;
  page.body.inert = true;
  savedBrand = page.querySelector(".brand").cloneNode(true);
  poseStage(stage);
  preview({});
}

frame.addEventListener("load", adopt);
if (frame.contentDocument?.readyState === "complete") adopt();
