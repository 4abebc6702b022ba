// Notes what passes too quickly for a test to poll for.
(() => {
  const tracks = [];
  const prompts = [];
  const buzzes = [];
  navigator.vibrate = () => buzzes.push(document.querySelector(".stage").dataset.mode);
  const openCamera = navigator.mediaDevices?.getUserMedia.bind(navigator.mediaDevices);
  if (openCamera) {
    navigator.mediaDevices.getUserMedia = async (constraints) => {
      const stream = await openCamera(constraints);
      tracks.push(...stream.getTracks());
      return stream;
    };
  }
  new MutationObserver(() => {
    const stage = document.querySelector('.stage:is([data-mode="recording"], [data-mode="sample"])');
    if (!stage) return;
    const text = stage.querySelector("[aria-live=assertive]").textContent;
    if (text !== prompts.at(-1)?.text) prompts.push({ text, reached: false });
    if (stage.querySelector(".on-target")) prompts.at(-1).reached = true;
  }).observe(document, { subtree: true, childList: true, attributeFilter: ["class"] });

  window.witness = {
    tracks: () => tracks.map((track) => track.readyState),
    prompts: () => prompts,
    reachTarget: () => new Promise((done) => setInterval(() => document.querySelector(".on-target") && done(), 10)),
    muteCamera: () => tracks.at(-1).dispatchEvent(new Event("mute")),
    buzzes: () => buzzes,
    unplugCamera: () => tracks.at(-1).dispatchEvent(new Event("ended")),
  };
})();
