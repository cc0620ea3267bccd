// Typing in the last row of a table field adds an empty one below it.
document.addEventListener("input", ({ target }) => {
  const row = target.closest("table.rows tbody tr");
  if (!row || row.nextElementSibling) return;
  const next = row.cloneNode(true);
  for (const box of next.querySelectorAll("input, select")) {
    box.value = "";
    box.ariaLabel = box.ariaLabel.replace(/\d+$/, (number) => Number(number) + 1);
  }
  row.after(next);
});
