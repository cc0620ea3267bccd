// Steps through the slides by button, arrow key or a presenter's clicker.
(() => {
  const slides = [...document.querySelectorAll(".slide")];
  const keys = { ArrowRight: 1, PageDown: 1, ArrowLeft: -1, PageUp: -1 };

  function step(by) {
    const current = slides.findLastIndex((slide) => slide.getBoundingClientRect().top < innerHeight / 2);
    slides[current + by]?.scrollIntoView({ behavior: "instant" });
  }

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
