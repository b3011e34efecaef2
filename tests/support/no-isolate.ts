// Preloaded to run the tests in tests/hosts with `aver run --no-isolate`.
Object.assign(globalThis, { flagsUnderTest: ["--no-isolate"] });
