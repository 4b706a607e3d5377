// What every page shares. Pages work without it.
document.documentElement.classList.add("js");

// A long contents tree opens at the section being read. Only the tree scrolls, not the page.
document.addEventListener("DOMContentLoaded", () => {
  const current = document.querySelector(".tree [aria-current]");
  const tree = current?.closest(".tree");
  if (tree && current.offsetTop > tree.clientHeight * 0.7) tree.scrollTop = current.offsetTop - tree.clientHeight / 3;
});

document.addEventListener("keydown", (event) => {
  const typing = event.target.closest("input, textarea, select, [contenteditable]");
  if (event.key === "/" && !typing && !event.ctrlKey && !event.metaKey) {
    event.preventDefault();
    document.getElementById("search")?.select();
    document.getElementById("search")?.focus();
  }
  if (event.key === "Escape") closeMenus(null);
});

function closeMenus(except) {
  for (const menu of document.querySelectorAll("details.menu[open]")) if (menu !== except) menu.open = false;
}

document.addEventListener("click", (event) => {
  closeMenus(event.target.closest("details.menu"));
  // The address may have changed since the page was drawn, as it does in a calculator.
  const edition = event.target.closest("a[data-edition]");
  if (edition) {
    const url = new URL(location.href);
    url.searchParams.set("edition", edition.dataset.edition);
    edition.href = url;
  }
});

for (const name of ["htmx:sendError", "htmx:responseError", "htmx:timeout", "htmx:beforeSwap"]) {
  document.addEventListener(name, (event) => {
    document.getElementById("connection").hidden = name === "htmx:beforeSwap" && !event.detail.isError;
  });
}
