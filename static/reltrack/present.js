// Steps through the slides by button, arrow key or a presenter's clicker.
(() => {
  const slides = [...document.querySelectorAll(".slide")];
  const keys = { ArrowRight: 1, PageDown: 1, End: Infinity, ArrowLeft: -1, PageUp: -1, Home: -Infinity };
  let current = 0;

  function step(by) {
    current = Math.min(Math.max(current + by, 0), slides.length - 1);
    slides[current].scrollIntoView({ behavior: "instant" });
  }

  document.addEventListener("scroll", () => {
    current = slides.findLastIndex((slide) => slide.getBoundingClientRect().top < innerHeight / 2);
    document.querySelector("[data-slide-number]").textContent = current + 1;
  });
  addEventListener("resize", () => step(0)); // going to full screen keeps the slide

  document.addEventListener("keydown", (event) => {
    if (!keys[event.key]) return;
    event.preventDefault();
    step(keys[event.key]);
  });
  document.addEventListener("click", ({ target }) => {
    if (target.dataset.step) step(Number(target.dataset.step));
    if ("fullScreen" in target.dataset) {
      document.fullscreenElement ? document.exitFullscreen() : document.documentElement.requestFullscreen();
    }
  });
})();
