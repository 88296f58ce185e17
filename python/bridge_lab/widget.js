// Connects a <bridge-lab-view> to the traits of `BridgeView`. The element's own script comes just before this one.

const TRAITS = ["problem", "controls", "time", "playing", "points"];

function render({ model, el }) {
  const view = document.createElement("bridge-lab-view");
  let isSending = false;
  const send = (names) => () => {
    isSending = true;
    for (const name of names) model.set(name, view[name]);
    model.save_changes();
    isSending = false;
  };
  for (const name of TRAITS) {
    view[name] = model.get(name);
    model.on(`change:${name}`, () => isSending || (view[name] = model.get(name)));
  }
  view.addEventListener("change", send(["problem"]));
  view.addEventListener("clockchange", send(["time", "playing"]));
  el.append(view);
  return () => view.remove();
}

export default { render };
