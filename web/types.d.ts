// What offline.js gets from the build, and what builder/typeset.js takes from Node.

declare const SITE: {
  version: string;
  pages: string[];
  files: string[];
  optional: string[];
  smaller: Record<string, string>;
};
declare const process: { exit(status: number): never };
declare module "node:fs";
declare module "mathjax";
