// A notebook is saved with each explorer as a picture of its present state, and with no reference
// to its widget, which would reopen as "model not found".

const WIDGET_VIEW = "application/vnd.jupyter.widget-view+json";

/** @param {any} app */
export function saveStills(app) {
  const { contents } = app.serviceManager;
  const save = contents.save.bind(contents);
  // No signal lets a listener delay a save, and a still takes the kernel a moment.
  contents.save = async (/** @type {string} */ path, /** @type {any} */ options) => {
    /** @type {any[]} */
    const cells = (options?.type === "notebook" && options.content?.cells) || [];
    await Promise.allSettled(cells.filter((cell) => cell.outputs).map(withStills));
    return save(path, options);
  };
  document.addEventListener("histlab-change", (event) => {
    const panel = app.shell.currentWidget;
    if (panel?.context && panel.node.contains(event.target)) panel.context.model.dirty = true;
  });
}

/** The outputs are copied, since the open notebook's own must keep their widgets. @param {any} cell */
async function withStills(cell) {
  const saved = async (/** @type {any} */ output) => {
    const { [WIDGET_VIEW]: widget, ...data } = output.data ?? {};
    if (!widget || !`${data["text/plain"]}`.includes("Run this cell to make it live"))
      return output;
    const still = await Reflect.get(globalThis, "histlabStills")?.get(widget.model_id)?.();
    return { ...output, data: { ...data, "image/png": still || data["image/png"] } };
  };
  cell.outputs = await Promise.all(cell.outputs.map(saved));
}
