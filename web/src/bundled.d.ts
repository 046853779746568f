// The modules that bundle.js makes.

declare module "bundled:worker" {
  const source: string;
  export default source;
}

declare module "bundled:samples" {
  const groups: { title: string; works: import("./work/work.ts").Work[] }[];
  export default groups;
}
