// npm runs this before it packs, and after it installs in a clone: that is what builds an install from a git URL.
// `npm ci` only fetches a checkout's dependencies, and leaves the build to the first command that needs it.
if (process.env.npm_command !== "ci") await import("./build.mjs");
