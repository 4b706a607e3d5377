// Draws a table's boundaries over its page, and lets them be dragged. The boxes below hold the same figures.
const SIDES = ["left", "right"];
for (const region of document.querySelectorAll("[data-region]")) {
  const picture = region.querySelector("svg");
  const lines = picture.querySelector("g");
  const boundaries = region.querySelector("[data-boundaries]");
  const edge = (name) => region.querySelector(`input[data-edge=${name}]`);
  const splitting = region.querySelector("details");
  const places = () => boundaries.value.split(/[\s,]+/).filter(Boolean).map(Number);
  const setPlaces = (all) => (boundaries.value = all.join(", "));
  const tenths = (number) => Math.round(number * 10) / 10;
  let move = null; // takes the pointer's place, while a line is dragged

  function pointOf(event) {
    const point = new DOMPoint(event.clientX, event.clientY).matrixTransform(picture.getScreenCTM().inverse());
    return { x: tenths(point.x), y: tenths(point.y) };
  }

  function addLine(ends, data) {
    for (const style of ["", "handle"]) {
      const line = document.createElementNS(picture.namespaceURI, "line");
      for (const [name, place] of Object.entries(ends)) line.setAttribute(name, Number(place) || 0);
      line.setAttribute("class", `${style} ${data.edge ?? "boundary"}`);
      Object.assign(line.dataset, data);
      lines.append(line);
    }
  }

  function draw() {
    lines.replaceChildren();
    places().forEach((x, index) => addLine({ x1: x, x2: x, y1: edge("top").value, y2: edge("bottom").value }, { index }));
    for (const name of splitting?.open ? ["top", "bottom", "split"] : ["top", "bottom"]) {
      const y = edge(name).value;
      addLine({ x1: edge("left").value, x2: edge("right").value, y1: y, y2: y }, { edge: name });
    }
    for (const name of SIDES) {
      const x = edge(name).value;
      addLine({ x1: x, x2: x, y1: edge("top").value, y2: edge("bottom").value }, { edge: name });
    }
  }

  function change(how) {
    if (region.disabled) return;
    how();
    draw();
  }

  let lastPress = { index: null, time: 0 };
  picture.addEventListener("pointerdown", (event) => {
    const { index, edge: name } = event.target.dataset;
    // The lines are drawn again at each change, so the browser itself sees no double click.
    const isSecondPress = index !== undefined && index === lastPress.index && event.timeStamp - lastPress.time < 400;
    lastPress = { index, time: event.timeStamp };
    if (isSecondPress) change(() => setPlaces(places().toSpliced(index, 1)));
    else if (name) move = ({ x, y }) => (edge(name).value = SIDES.includes(name) ? x : y);
    else if (index) move = ({ x }) => setPlaces(places().with(index, x));
    else if (event.pointerType === "mouse") change(() => setPlaces([...places(), pointOf(event).x]));
    if (move) picture.setPointerCapture(event.pointerId);
  });
  picture.addEventListener("pointermove", (event) => move && change(() => move(pointOf(event))));
  picture.addEventListener("lostpointercapture", () => (move = null));
  region.addEventListener("input", draw);
  splitting?.addEventListener("toggle", draw);
  draw();
}
