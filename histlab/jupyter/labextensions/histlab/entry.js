// JupyterLab loads an extension through a module-federation container. This is the least such
// container: the plugin imports nothing of JupyterLab's, and so needs no build.
{
  const here = /** @type {HTMLScriptElement} */ (document.currentScript).src;
  const containers = Reflect.get(window, "_JUPYTERLAB") ?? {};
  containers.histlab = {
    init() {},
    async get() {
      const module = await import(new URL("plugin.js", here).href);
      return () => ({ __esModule: true, default: module.default });
    },
  };
  Reflect.set(window, "_JUPYTERLAB", containers);
}
