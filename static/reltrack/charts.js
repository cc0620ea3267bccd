// Draws each chart from the JSON beside it, also after htmx swaps in a newer one.
(() => {
  const config = {
    responsive: true,
    displaylogo: false,
    showSendToCloud: false, // on by default, and it would send program data to plotly's servers
    modeBarButtonsToRemove: ["select2d", "lasso2d", "zoomIn2d", "zoomOut2d", "autoScale2d"],
  };
  const source = document.currentScript.dataset.plotly;
  let loading;

  // The library is large, so only pages with a chart fetch it.
  function plotly() {
    loading ??= new Promise((resolve) => {
      document.head.append(Object.assign(document.createElement("script"), { src: source, onload: resolve }));
    });
    return loading;
  }

  async function draw(element) {
    element.dataset.drawn = "";
    await plotly();
    const figure = JSON.parse(element.nextElementSibling.textContent);
    await Plotly.newPlot(element, figure.data, figure.layout, config);
    element.on("plotly_click", ({ points }) => {
      if (points[0].customdata) location.href = points[0].customdata;
    });
  }

  document.addEventListener("htmx:load", () => document.querySelectorAll(".chart:not([data-drawn])").forEach(draw));
  document.addEventListener("htmx:beforeCleanupElement", ({ target }) => {
    if (target.matches?.(".chart")) window.Plotly?.purge(target);
  });
})();
