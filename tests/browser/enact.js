// Plays a capture's frames and readings from one clock, which starts with the recorder.
// Readings carry their own times. Chromium stamps frames as they arrive, as it would a camera's.
async ({ frames, samples }) => {
  const decode = ({ jpeg }) => createImageBitmap(new Blob([Uint8Array.from(atob(jpeg), (c) => c.charCodeAt(0))]));
  const pictures = await Promise.all(frames.map(decode));
  let camera, startedAt, timer, nextFrame, nextSample;

  function film(picture, time) {
    camera.write(new VideoFrame(picture, { timestamp: Math.round(time * 1000), alpha: "discard" })).catch(() => {});
  }

  function feel({ gyro: [alpha, beta, gamma], accel: [x, y, z] }, time) {
    const event = new DeviceMotionEvent("devicemotion", {
      rotationRate: { alpha, beta, gamma },
      accelerationIncludingGravity: { x, y, z },
    });
    dispatchEvent(Object.defineProperty(event, "timeStamp", { value: time }));
  }

  function rest() {
    film(pictures[0], performance.now());
    feel({ ...samples[0], gyro: [0, 0, 0] }, performance.now());
  }

  function play() {
    const now = performance.now() - startedAt;
    for (; frames[nextFrame]?.t <= now; nextFrame++) film(pictures[nextFrame], startedAt + frames[nextFrame].t);
    for (; samples[nextSample]?.t <= now; nextSample++) feel(samples[nextSample], startedAt + samples[nextSample].t);
  }

  function repeat(action, everyMs) {
    clearInterval(timer);
    timer = setInterval(action, everyMs);
  }

  navigator.mediaDevices.getUserMedia = async () => {
    const track = new MediaStreamTrackGenerator({ kind: "video" });
    camera = track.writable.getWriter();
    repeat(rest, 100);
    return new MediaStream([track]);
  };

  const startRecorder = (window.startRecorder ??= MediaRecorder.prototype.start);
  MediaRecorder.prototype.start = function () {
    startRecorder.call(this);
    [startedAt, nextFrame, nextSample] = [performance.now(), 0, 0];
    repeat(play, 4);
  };
}
