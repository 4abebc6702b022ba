// A camera that shows the picture that a test names, and a gyroscope that turns when it says so.
async (jpegs) => {
  const pictures = {};
  for (const [name, jpeg] of Object.entries(jpegs)) {
    pictures[name] = await createImageBitmap(new Blob([Uint8Array.from(atob(jpeg), (c) => c.charCodeAt(0))]));
  }
  const canvas = Object.assign(document.createElement("canvas"), { width: 180, height: 240 });
  let shown = Object.keys(jpegs)[0];
  let [owed, latest] = [[0, 0], performance.now()];
  let aim = [0, 0];

  const film = () => canvas.getContext("2d").drawImage(pictures[shown], 0, 0);
  const noise = () => (Math.random() - 0.5) / 5;

  // One reading makes the whole turn, so that no frame falls between two pictures.
  function feel() {
    const now = performance.now();
    const [alpha, beta] = owed.map((degrees) => (1000 * degrees) / Math.min(now - latest, 250) + noise());
    [owed, latest] = [[0, 0], now];
    const event = new DeviceMotionEvent("devicemotion", {
      rotationRate: { alpha, beta, gamma: noise() },
      accelerationIncludingGravity: { x: noise(), y: 9.8, z: noise() },
    });
    dispatchEvent(Object.defineProperty(event, "timeStamp", { value: now }));
  }

  const tick = () => [feel(), setTimeout(tick, 20)];
  setTimeout(tick, 20);
  setInterval(film, 100);
  navigator.mediaDevices.getUserMedia = async () => canvas.captureStream();

  window.puppet = (picture, to) => {
    shown = picture;
    film();
    [owed, aim] = [to.map((degrees, axis) => owed[axis] + degrees - aim[axis]), to];
  };
}
