// Sends the pointer's pixel to Python, one at a time, so that a fast drag builds no backlog.
const PATIENCE = 3000; // milliseconds, after which an answer counts as lost

function render({ model, el }) {
  let sentAt = -Infinity;
  let waiting = null;

  function send() {
    if (!waiting || performance.now() - sentAt < PATIENCE) return;
    model.send(waiting);
    [sentAt, waiting] = [performance.now(), null];
  }

  function report(event) {
    const corner = el.getBoundingClientRect();
    waiting = { across: event.clientX - corner.left, down: event.clientY - corner.top };
    send();
  }

  el.classList.add("methodlab-plane");
  Object.assign(el.style, { cursor: "crosshair", touchAction: "none", flex: "none" });
  el.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    el.setPointerCapture(event.pointerId);
    report(event);
  });
  el.addEventListener("pointermove", (event) => {
    if (el.hasPointerCapture(event.pointerId)) report(event);
  });
  model.on("msg:custom", () => {
    sentAt = -Infinity;
    send();
  });

  const draw = () => (el.innerHTML = model.get("svg"));
  model.on("change:svg", draw);
  draw();
}

export default { render };
