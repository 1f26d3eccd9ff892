import { cpSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { Project, root, runNode } from "../cdktf/project";

/** A user's TypeScript project, which runs the built command and the real compiler. */
export class TypedProject extends Project {
  constructor() {
    super();
    for (const name of ["constructs", "@types"]) {
      symlinkSync(join(root, "node_modules", name), join(this.dir, "node_modules", name));
    }
  }

  file(name: string, text: string) {
    mkdirSync(dirname(join(this.dir, name)), { recursive: true });
    writeFileSync(join(this.dir, name), text);
  }

  node(args: string[], env = {}) {
    return runNode(args, this.dir, { ...this.env, ...env });
  }

  generate(...args: string[]) {
    return this.node([join(root, "dist/cli/main.js"), "generate", ...args]);
  }

  /** Gives the compiler's errors, one a line. */
  async tsc(...args: string[]) {
    const strict = ["--strict", "--noUnusedLocals", "--skipLibCheck", "--target", "es2022", "--types", "node"];
    const { stdout, stderr } = await this.node([join(root, "node_modules/typescript/bin/tsc"), ...strict, ...args]);
    return (stdout + stderr).split("\n").filter((line) => /^\S/.test(line));
  }

  copyExample(name: string) {
    cpSync(join(root, "examples", name, "main.ts"), join(this.dir, "main.ts"));
  }

  /** Checks and compiles main.ts, and runs it. */
  async synthesizeTyped(env = {}) {
    expect(await this.tsc("--module", "node16", "--outDir", "built", "main.ts")).toEqual([]);
    expect(await this.node(["built/main.js"], env)).toMatchObject({ code: 0, stderr: "" });
  }
}

/** Applies a synthesized stack with real Terraform. The exit code of `plan` is 0 only for no changes. */
export async function deploy(project: Project, stack: string) {
  const terraform = (...args: string[]) => project.terraform(`cdktf.out/stacks/${stack}`, ...args, "-no-color");
  Object.assign(project.env, { SWITCH_PASSWORD: "admin" });
  await terraform("init");
  await terraform("apply", "-auto-approve");
  return { plan: () => terraform("plan", "-detailed-exitcode"), destroy: () => terraform("destroy", "-auto-approve") };
}
