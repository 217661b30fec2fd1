// What histlab adds to JupyterLab and Notebook 7. Their own objects are typed as `any` here.

import { saveStills } from "./saving.js";
import { Show } from "./show.js";

export default {
  id: "histlab:plugin",
  autoStart: true,
  /** @param {any} app */
  activate(app) {
    const href = new URL("show.css", import.meta.url).href;
    document.head.append(
      Object.assign(document.createElement("link"), { rel: "stylesheet", href }),
    );
    saveStills(app);
    /** @type {Show | undefined} */
    let show;
    app.commands.addCommand("histlab:slides", {
      label: "Slides",
      caption: "Show this notebook as slides, from the selected cell",
      describedBy: { args: { type: "object", properties: {} } },
      isEnabled: () => Boolean(app.shell.currentWidget?.content?.notebookConfig),
      execute() {
        show?.end();
        show = new Show(app, app.shell.currentWidget);
      },
    });
  },
};
