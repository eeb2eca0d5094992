(() => {
  const walk = document.querySelector(".walk");
  const steps = [...walk.querySelectorAll(".step")];
  const walker = walk.querySelector(".walker");
  const [back, next, all] = walk.querySelectorAll("nav button");
  let current = 0;

  function show(wanted) {
    current = Math.max(0, Math.min(steps.length - 1, wanted));
    steps.forEach((step, k) => step.classList.toggle("current", k === current));
    walk.querySelector("nav output").textContent = `Step ${current + 1} of ${steps.length}`;
    back.disabled = current === 0;
    next.disabled = current === steps.length - 1;
    const { x, y } = steps[current].dataset;
    if (walker) walker.setAttribute("visibility", x ? "visible" : "hidden");
    if (walker && x) walker.style.transform = `translate(${x}px, ${y}px)`;
  }

  function go(by) {
    show(current + by);
    (walk.classList.contains("walking") ? walk : steps[current]).scrollIntoView({ block: "start" });
  }

  back.onclick = () => go(-1);
  next.onclick = () => go(1);
  all.onclick = () => { all.textContent = walk.classList.toggle("walking") ? "Show all" : "One at a time"; };
  document.addEventListener("keydown", (event) => {
    const by = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (by && !event.altKey && !event.ctrlKey && !event.metaKey) go(by);
  });
  walk.classList.add("walking");
  walk.querySelector("nav").hidden = false;
  show(0);
})();
