import { execFile, execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { root, runNode } from "../cdktf/project";
import { startTerraform } from "../support/terraform-process";

/** An empty project outside the checkout, into which npm really installs. */
export class Consumer {
  readonly home = mkdtempSync(join(tmpdir(), "gnmi-package-"));
  readonly dir = join(this.home, "user's project");
  readonly installed = join(this.dir, "node_modules/cdktf-gnmi");
  private readonly env = { PATH: process.env.PATH, HOME: this.home, CHECKPOINT_DISABLE: "1", LAB_PASSWORD: "admin" };

  constructor() {
    mkdirSync(this.dir);
    this.write("package.json", JSON.stringify({ name: "consumer", private: true }));
  }

  write(name: string, text: string) {
    writeFileSync(join(this.dir, name), text);
  }

  has(dependency: string) {
    return existsSync(join(this.dir, "node_modules", dependency));
  }

  /** Commits a folder as it is now, less what its .gitignore names, to a new repository. Returns the URL. */
  publish(folder: string) {
    const repository = join(this.home, "cdktf-gnmi.git");
    const git = (...args: string[]) => execFileSync("git", args, { cwd: folder, env: this.env, stdio: "pipe" });
    const inside = [`--git-dir=${repository}`, `--work-tree=${folder}`];
    git("init", "--bare", repository);
    git(...inside, "add", ".");
    git(...inside, "-c", "user.name=test", "-c", "user.email=test@example.net", "commit", "-m", "The working tree");
    return `git+${pathToFileURL(repository)}`;
  }

  /** Keeps the user's own registry settings and cache, but not what `npm test` says about the checkout. */
  async npm(args: string[], cwd = this.dir) {
    const own = /^npm_(command|package_|lifecycle_|config_local_prefix)|^NODE_ENV$/;
    const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !own.test(name)));
    const flags = ["--prefer-offline", "--no-audit", "--no-fund"];
    return (await promisify(execFile)("npm", [...args, ...flags], { cwd, env })).stdout;
  }

  node(...args: string[]) {
    return runNode(args, this.dir, this.env);
  }

  /** Runs the command by the link that npm made, as `npx` would. */
  async command(...args: string[]) {
    const bin = join(this.dir, "node_modules/.bin/cdktf-gnmi");
    return (await promisify(execFile)(bin, args, { cwd: this.dir, env: this.env })).stdout;
  }

  /** Compiles a file into built/, and gives the errors of both module resolutions. */
  async compile(file: string) {
    const tsc = [join(root, "node_modules/typescript/bin/tsc"), "--strict", "--target", "es2022", "--lib", "es2022"];
    const results = await Promise.all([
      // This one checks the installed declarations too, which is slow enough to do only once.
      this.node(...tsc, "--module", "node16", "--skipDefaultLibCheck", "--outDir", "built", file),
      this.node(...tsc, "--module", "commonjs", "--moduleResolution", "node10", "--skipLibCheck", "--noEmit", file),
    ]);
    return results.filter(({ code }) => code !== 0).map(({ text }) => text);
  }

  /** The names that an entry point exports, which must be the same for `require` and for named ESM imports. */
  async exportsOf(entryPoint: string) {
    const { stdout, stderr } = await this.node(
      "-e",
      `import("${entryPoint}").then((esm) => {
        const names = Object.keys(require("${entryPoint}"));
        console.log(JSON.stringify({ names, missing: names.filter((name) => esm[name] === undefined) }));
      })`,
    );
    expect(stderr).toBe("");
    const { names, missing } = JSON.parse(stdout);
    expect(missing).toEqual([]);
    return names;
  }

  /** Runs `init` and `apply`, and then a plan that must be empty. */
  async deploy(folder = ".") {
    for (const args of [["init"], ["apply", "-auto-approve"], ["plan", "-detailed-exitcode"]]) {
      const { code, text } = await startTerraform([...args, "-no-color"], join(this.dir, folder), this.env).result;
      if (code !== 0) throw new Error(`terraform ${args[0]} exited with ${code}: ${text}`);
    }
  }

  cleanup() {
    rmSync(this.home, { recursive: true, force: true });
  }
}
