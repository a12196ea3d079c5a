import { expect, it } from "vitest";
import { commitUrl, locateForge, pullUrl } from "./locate-forge";

const gitHub = (api, project = "acme/shop") => ({ kind: "github", api, project }) as const;
const gitLab = (api, project = "acme/shop") => ({ kind: "gitlab", api, project }) as const;

it.each([
  "https://github.com/acme/shop",
  "https://github.com/acme/shop.git/",
  "http://www.GitHub.com/acme/shop/",
  "git@github.com:acme/shop.git",
  "github.com:acme/shop",
  "ssh://git@github.com/acme/shop.git",
  "ssh://git@ssh.github.com:443/acme/shop.git",
])("finds github.com in %s", (location) => {
  expect(locateForge(location)).toEqual(gitHub("https://api.github.com"));
});

it.each([
  ["octo@octo.ghe.com:acme/shop.git", gitHub("https://api.octo.ghe.com")],
  [
    "https://github.example:8443/acme/shop.js.git",
    gitHub("https://github.example:8443/api/v3", "acme/shop.js"),
  ],
  ["http://gitlab.com/acme/retail/shop.git", gitLab("https://gitlab.com/api/v4", "acme/retail/shop")],
  ["ssh://git@altssh.gitlab.com:443/acme/shop", gitLab("https://gitlab.com/api/v4")],
  ["ssh://git@gitlab.example:2222/acme/shop.git", gitLab("https://gitlab.example/api/v4")],
  ["http://gitlab.example/acme/shop", gitLab("http://gitlab.example/api/v4")],
])("recognises %s", (location, forge) => {
  expect(locateForge(location)).toEqual(forge);
});

it.each([
  ["git@git.example:acme/shop.git", { kind: "github" }, gitHub("https://git.example/api/v3")],
  ["git@[2001:db8::1]:acme/shop.git", { kind: "gitlab" }, gitLab("https://[2001:db8::1]/api/v4")],
  ["https://github.example/acme/shop", { kind: "gitlab" }, gitLab("https://github.example/api/v4")],
  ["https://github.com/fork/shop", { project: "acme/shop" }, gitHub("https://api.github.com")],
  [
    "https://gitlab.example/code/acme/shop.git",
    { api: "https://gitlab.example/code/api/v4/" },
    gitLab("https://gitlab.example/code/api/v4"),
  ],
  ["/srv/shop", gitHub("https://api.github.com"), gitHub("https://api.github.com")],
] as const)("completes %s with %j", (location, given, forge) => {
  expect(locateForge(location, given)).toEqual(forge);
});

it.each([
  ["https://git.example/acme/shop", {}],
  ["https://notgithub.com/acme/shop", {}],
  ["https://github.com/acme", {}],
  ["https://github.com/acme/shop/tree/main", {}],
  ["https://gitlab.com/acme/shop/-/tree/main", {}],
  ["https://github.com/acme/shop", { project: "../user" }],
  ["https://github.com/acme/shop", { api: "ftp://github.example" }],
  ["https://github.com/acme/shop", { api: "https://ada:secret@github.example/api/v3" }],
  ["/srv/acme/shop", { kind: "github", api: "https://api.github.com" }],
  ["/srv/shop", { kind: "github", project: "acme/shop" }],
  ["/srv/shop", { api: "https://api.github.com", project: "acme/shop" }],
  ["not a location", {}],
] as const)("finds no forge in %s with %j", (location, given) => {
  expect(locateForge(location, given)).toBeNull();
});

it.each([
  [gitHub("https://api.github.com"), "https://github.com", "commit", "pull"],
  [gitHub("https://api.octo.ghe.com"), "https://octo.ghe.com", "commit", "pull"],
  [gitHub("https://api.example/api/v3"), "https://api.example", "commit", "pull"],
  [gitLab("https://git.example/code/api/v4"), "https://git.example/code", "-/commit", "-/merge_requests"],
])("links to the pages of %j", (forge, site, commits, pulls) => {
  expect(commitUrl(forge, "c3")).toBe(`${site}/acme/shop/${commits}/c3`);
  expect(pullUrl(forge, 7)).toBe(`${site}/acme/shop/${pulls}/7`);
});
