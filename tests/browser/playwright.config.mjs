// Runs the tests against dist/, so build the site first. All run in Chromium, and those tagged `@firefox` in Firefox too.
// CHROMIUM and FIREFOX may name the browsers to use.
// Playwright stays at 1.64: later versions set the colour scheme with a command that Firefox ESR 153 lacks.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { firefox } from "@playwright/test";
import { FIREFOX_DOWNLOADS } from "./downloads.mjs";

const onPath = (command) => process.env.PATH.split(delimiter).map((folder) => join(folder, command));
const FIREFOX = process.env.FIREFOX || ["firefox-esr", "firefox"].flatMap(onPath).find(existsSync);

const FIREFOX_PREFERENCES = {
  // What Chromium gets as permissions.
  "dom.events.testing.asyncClipboard": true,
  // The services that would call home.
  "app.normandy.enabled": false,
  "browser.region.network.url": "",
  "browser.region.update.enabled": false,
  "browser.safebrowsing.provider.mozilla.updateURL": "",
  "browser.topsites.contile.enabled": false,
  "dom.push.connection.enabled": false,
  "extensions.blocklist.enabled": false,
  "extensions.systemAddon.update.enabled": false,
  "media.gmp-manager.url": "data:,",
  "network.captive-portal-service.enabled": false,
  "services.settings.server": "data:,#remote-settings-dummy/v1",
  // Any other finds no host but localhost, which needs no look-up.
  "network.dns.disabled": true,
  "network.proxy.type": 0,
  "network.trr.mode": 5,
};

export default {
  outputDir: "../../test-results",
  reporter: "list",
  timeout: 120_000,
  expect: { timeout: 15_000 },
  workers: 2,
  // A test that passes only the second time is listed as flaky.
  retries: 1,
  forbidOnly: true,
  use: { viewport: { width: 1440, height: 900 } },
  projects: [
    {
      name: "chromium",
      use: {
        permissions: ["clipboard-read", "clipboard-write"],
        launchOptions: {
          executablePath: process.env.CHROMIUM || undefined,
          args: ["--disable-background-networking", "--disable-component-update"],
        },
      },
    },
    {
      name: "firefox",
      grep: /@firefox/,
      use: {
        browserName: "firefox",
        // This channel drives Mozilla's own builds, over WebDriver BiDi. Playwright's patched build needs none.
        channel: FIREFOX === firefox.executablePath() ? undefined : "moz-firefox",
        launchOptions: {
          executablePath: FIREFOX,
          downloadsPath: FIREFOX_DOWNLOADS,
          firefoxUserPrefs: FIREFOX_PREFERENCES,
          // Without this, a released Firefox ignores `services.settings.server`.
          env: { ...process.env, MOZ_REMOTE_SETTINGS_DEVTOOLS: "1" },
        },
      },
    },
  ],
};
