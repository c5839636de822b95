import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const checkedKernel = fileURLToPath(new URL("build/embedded.checked.ts", import.meta.url));
const timeouts = { testTimeout: 120_000, hookTimeout: 180_000 };

export default defineConfig({
  test: {
    maxWorkers: "100%",
    projects: [
      { test: { name: "release", include: ["test/**/*.test.ts"], ...timeouts } },
      {
        // The kernels and the methods again, on the build that traps on any access outside an array.
        resolve: { alias: [{ find: /^.*\/build\/embedded\.js$/, replacement: checkedKernel }] },
        test: {
          name: "checked",
          include: ["test/{kernel,linear,proof,methods}/**/*.test.ts", "test/{planning,tracker}/random.test.ts"],
          env: { CHECKED: "1" },
          ...timeouts,
        },
      },
    ],
  },
});
