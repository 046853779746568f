import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

export default defineConfig({ ignores: ["**/generated"] }, js.configs.recommended, typescript.configs.strict, {
  // The type checker finds unknown names, and knows those of the browser and of Node.js.
  rules: { "no-undef": "off" },
});
