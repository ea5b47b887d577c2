// Tests install.sh against a release server on localhost, and stand-ins for cargo, sudo, apt and browsers.
import assert from "node:assert/strict";
import { execFile, execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";

const INSTALL_SH = fileURLToPath(new URL("install.sh", import.meta.url));
const TRUNK = "/trunk-rs/trunk/releases/download/v9.9.9/trunk-x86_64-unknown-linux-musl.tar.gz";
const BINDGEN =
  "/wasm-bindgen/wasm-bindgen/releases/download/9.9.9/wasm-bindgen-9.9.9-x86_64-unknown-linux-musl.tar.gz";
const LEPTOSFMT = "/bram209/leptosfmt/releases/download/9.9.9/leptosfmt-9.9.9-x86_64-unknown-linux-musl.tar.gz";

const sha256 = (bytes) => createHash("sha256").update(bytes).digest("hex");

function writeScript(path, body) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, `#!/bin/sh\n${body}\n`, { mode: 0o755 });
}

/** An x86-64 Linux with an empty cache, whose user is not root and has no browser that runs. */
async function createMachine(context) {
  const home = mkdtempSync(join(tmpdir(), "install test "));
  const releases = new Map();
  const server = createServer(({ url }, response) =>
    response.writeHead(releases.has(url) ? 200 : 404).end(releases.get(url)),
  );
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  context.after(() => {
    server.close();
    rmSync(home, { recursive: true });
  });
  const env = {
    HOME: home,
    PATH: `${home}/bin:${process.env.PATH}`,
    WHEREFORE_CACHE: `${home}/cache`,
    WHEREFORE_GITHUB: `http://127.0.0.1:${server.address().port}`,
  };
  const machine = {
    home,
    releases,
    server,
    stub: (command, body) => writeScript(join(home, "bin", command), body),
    isCached: (command) => existsSync(join(home, "cache/tools/bin", command)),
    /** A .tar.gz that holds one script. */
    archive(path, body) {
      const folder = mkdtempSync(join(home, "archive"));
      writeScript(join(folder, path), body);
      return execFileSync("tar", ["-czf", "-", "-C", folder, path]);
    },
    run(commands) {
      const words = ["-c", `set -euo pipefail; source "$0"; ${commands}`, INSTALL_SH];
      return new Promise((resolve) =>
        execFile("bash", words, { env }, (error, stdout, stderr) =>
          resolve({ status: error?.code ?? 0, stdout, stderr }),
        ),
      );
    },
  };
  machine.stub("uname", 'if [ "$1" = -m ]; then echo x86_64; else echo Linux; fi');
  machine.stub("id", "echo 1000");
  machine.stub("sudo", '[ "$1" != -n ] && exec "$@"');
  machine.stub("apt-get", 'echo "apt-get $*"');
  machine.stub("cargo", 'echo "CFLAGS=$CFLAGS cargo $*"');
  for (const command of ["chromium", "chromium-browser", "google-chrome", "firefox", "firefox-esr", "snap"])
    machine.stub(command, "exit 1");
  return machine;
}

test("released binaries are taken, and nothing is compiled", async (context) => {
  const machine = await createMachine(context);
  const trunk = machine.archive("trunk", "echo trunk 9.9.9");
  const bindgen = machine.archive("wasm-bindgen-9.9.9/wasm-bindgen", "echo wasm-bindgen 9.9.9");
  machine.releases.set(TRUNK, trunk).set(`${TRUNK}.sha256`, `${sha256(trunk)}\n`);
  machine.releases.set(BINDGEN, bindgen).set(`${BINDGEN}.sha256sum`, `${sha256(bindgen)}  some/name.tar.gz\n`);
  machine.releases.set(LEPTOSFMT, machine.archive("leptosfmt", "echo leptosfmt 9.9.9"));
  const needAll = "need_trunk 9.9.9; need_wasm_bindgen 9.9.9; need_leptosfmt 9.9.9";
  const { stdout } = await machine.run(`${needAll}; trunk; wasm-bindgen; leptosfmt`);
  assert.equal(stdout, "trunk 9.9.9\nwasm-bindgen 9.9.9\nleptosfmt 9.9.9\n");
  assert.deepEqual(await machine.run(needAll), { status: 0, stdout: "", stderr: "" });
});

const publishTrunk = (machine, archive, checksum = sha256(archive)) =>
  machine.releases.set(TRUNK, archive).set(`${TRUNK}.sha256`, checksum);

const FAILED_DOWNLOADS = {
  "there is no such release": () => {},
  "the host is down": (machine) => machine.server.close(),
  "the checksum is missing": (machine) => machine.releases.set(TRUNK, machine.archive("trunk", "echo trunk 9.9.9")),
  "the checksum is wrong": (machine) => publishTrunk(machine, machine.archive("trunk", "echo trunk 9.9.9"), sha256("")),
  "the file is no archive": (machine) => publishTrunk(machine, "<html>"),
  "the archive lacks the binary": (machine) => publishTrunk(machine, machine.archive("other", "")),
  "the binary does not run": (machine) => publishTrunk(machine, machine.archive("trunk", "exit 1")),
};
for (const [cause, arrange] of Object.entries(FAILED_DOWNLOADS)) {
  test(`a tool is compiled if ${cause}`, async (context) => {
    const machine = await createMachine(context);
    arrange(machine);
    const { stdout, stderr } = await machine.run("need_trunk 9.9.9");
    assert.match(stdout, /cargo install .* --locked trunk@9\.9\.9/);
    assert.match(stderr, /^(==> .* does not match its checksum.*\n)?==> Compiling trunk .*\n$/);
    assert(!machine.isCached("trunk"));
  });
}

test("trunk's C code gets a flag only from a compiler that lacks evex512", async (context) => {
  const machine = await createMachine(context);
  machine.stub("cc", "cat >/dev/null; exit 1");
  assert.match((await machine.run("CFLAGS=-g; need_trunk 9.9.9")).stdout, /^CFLAGS=-g -D__EVEX512__ cargo/);
  machine.stub("cc", "cat >/dev/null");
  assert.doesNotMatch((await machine.run("need_trunk 9.9.9")).stdout, /EVEX512/);
});

test("a missing C compiler is named", async (context) => {
  const machine = await createMachine(context);
  const { status, stderr } = await machine.run("CC=no-such-compiler need_c_compiler");
  assert.equal(status, 1);
  assert.match(stderr, /a C compiler is missing/);
});

test("the sudo line can be pasted", async (context) => {
  const machine = await createMachine(context);
  async function pasteLineFrom(commands) {
    const { status, stderr } = await machine.run(commands);
    assert.equal(status, 1);
    return (await machine.run(stderr.trimEnd().split("\n").at(-1))).stdout;
  }
  assert.equal(
    await pasteLineFrom("install_debian_packages first second"),
    "apt-get update -qq\napt-get install -y -qq --no-install-recommends first second\n",
  );
  assert.equal(await pasteLineFrom(`as_root printf '[%s]' "it's" '' '$HOME *' 'a\\b'`), "[it's][][$HOME *][a\\b]");
});

test("a stub of a browser is passed over", async (context) => {
  const machine = await createMachine(context);
  machine.stub("google-chrome", "echo Google Chrome");
  const { stdout } = await machine.run("need_chromium; printenv CHROMIUM");
  assert.equal(stdout, `${machine.home}/bin/google-chrome\n`);
});

test("Playwright's browser is installed where apt has only a stub", async (context) => {
  const machine = await createMachine(context);
  machine.stub("playwright", '[ "$1" = --version ] || cp "$0" "$HOME/chrome"');
  machine.stub("node", 'echo "$HOME/chrome"');
  const { stdout } = await machine.run("apt_has_browsers() { false; }; need_chromium; printenv CHROMIUM");
  assert.equal(stdout, `${machine.home}/chrome\n`);
});

const MAC_FIREFOX = "Applications/Firefox.app/Contents/MacOS/firefox";

/** Where Firefox is found, given what a machine has. */
const FIREFOXES = {
  "on the PATH, as on GitHub's runners": ["bin/firefox", (machine) => machine.stub("firefox", "")],
  "among the applications, as on macOS": [MAC_FIREFOX, (machine) => writeScript(join(machine.home, MAC_FIREFOX), "")],
};
const hasSystemFirefox = existsSync(`/${MAC_FIREFOX}`);
for (const [place, [path, arrange]] of Object.entries(FIREFOXES)) {
  test(`Firefox is found ${place}`, { skip: hasSystemFirefox }, async (context) => {
    const machine = await createMachine(context);
    arrange(machine);
    const { stdout, stderr } = await machine.run("FIREFOX=missing; need_firefox; printenv FIREFOX");
    assert.equal(stdout, `${machine.home}/${path}\n`);
    assert.match(stderr, /FIREFOX names missing, which does not run/);
  });
}

test("Debian's Firefox is installed where there is none", { skip: hasSystemFirefox }, async (context) => {
  const machine = await createMachine(context);
  machine.stub("id", "echo 0");
  machine.stub("node", 'echo "$HOME/missing"');
  machine.stub("apt-get", 'case $* in *firefox-esr*) echo "#!/bin/sh" >"$HOME/bin/firefox-esr" ;; esac');
  const { stdout } = await machine.run("apt_has_browsers() { true; }; need_firefox; printenv FIREFOX");
  assert.equal(stdout, `${machine.home}/bin/firefox-esr\n`);
});

test("Playwright's Firefox is installed in place of a snap", { skip: hasSystemFirefox }, async (context) => {
  const machine = await createMachine(context);
  machine.stub("firefox", "");
  machine.stub("snap", "");
  machine.stub("playwright", '[ "$1" = --version ] || cp "$0" "$HOME/patched"');
  machine.stub("node", 'echo "$HOME/patched"');
  const { stdout } = await machine.run("apt_has_browsers() { false; }; need_firefox; printenv FIREFOX");
  assert.equal(stdout, `${machine.home}/patched\n`);
});
