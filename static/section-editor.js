// The section editor's live preview and pickers. The server renders both, as it does without this script.
(() => {
  const editor = document.querySelector("[data-preview]");
  const preview = document.getElementById("preview").shadowRoot;
  preview.addEventListener("click", (event) => {
    const link = event.target.closest("a[href]");
    if (link) link.target = "_blank";
  });
  if (!editor) return;
  const form = editor.closest("form");
  const text = form.elements.body;
  const state = document.getElementById("preview-state");

  async function ask(extra, signal) {
    const body = new URLSearchParams({ ...Object.fromEntries(new FormData(form)), ...extra });
    try {
      const response = await fetch(editor.dataset.preview, { method: "POST", body, signal });
      const answer = await response.json();
      state.textContent = "Preview";
      state.className = "hint";
      return answer;
    } catch (error) {
      if (error.name === "AbortError") return null;
      state.textContent =
        "The preview is out of date: the server did not answer, or you were signed out. " +
        "Copy your text before you leave.";
      state.className = "message error";
      return null;
    }
  }

  // Waits for a pause in the typing, and drops any answer that a later request has overtaken.
  function latest(extra, show) {
    let timer, request;
    return () => {
      clearTimeout(timer);
      request?.abort();
      timer = setTimeout(async () => {
        request = new AbortController();
        const answer = await ask(extra, request.signal);
        if (answer) show(answer);
      }, 250);
    };
  }

  const showPreview = latest({}, (answer) => (preview.querySelector("article").innerHTML = answer.preview));
  const showRows = latest({ _insert: "rows" }, (answer) => (document.getElementById("cells").innerHTML = answer.cells));

  editor.addEventListener("input", ({ target }) => {
    if (["_cells", "_find"].includes(target.name)) showRows();
    else if (!target.name.startsWith("_")) showPreview();
  });
  ignoreEnter(form.elements._find);

  text.setSelectionRange(text.value.length, text.value.length);
  editor.addEventListener("click", async (event) => {
    if (event.target.name !== "_insert") return;
    event.preventDefault();
    const selected = text.value.slice(text.selectionStart, text.selectionEnd);
    const answer = await ask({ _insert: event.target.value, _words: selected });
    if (!answer?.markup) return;
    event.target.closest("details").open = false;
    insertText(text, answer.markup);
  });
})();
