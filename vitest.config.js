import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

const resolve = { alias: { "@": import.meta.dirname } };
const patient = { testTimeout: 120_000, hookTimeout: 120_000 };

export default defineConfig({
  test: {
    // The default leaves one core idle, which on two cores is half the machine.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    globalSetup: "lib/ingest/reader/testing/bundle-reader.ts",
    projects: [
      {
        resolve,
        test: {
          ...patient,
          name: "unit",
          include: ["{lib,components,bin}/**/*.test.{ts,js}"],
          exclude: ["**/*.db.test.ts"],
        },
      },
      {
        resolve,
        test: {
          ...patient,
          name: "integration",
          // Prisma overlaps queries on a transaction's connection, which pg warns of and still supports.
          execArgv: ["--no-deprecation"],
          include: ["lib/**/*.db.test.ts"],
          // Packages load once a process. The setup file gives each test file our own modules afresh.
          // A `vi.mock` would outlive its file, so use `vi.spyOn` in these.
          isolate: false,
          globalSetup: "lib/runtime/testing/start-postgres.ts",
          setupFiles: "lib/runtime/testing/fresh-database.ts",
        },
      },
    ],
  },
});
