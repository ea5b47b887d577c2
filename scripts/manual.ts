// Makes the site's manual of the pages in docs/. The README's table of those pages gives their order and summaries.
import { readFileSync } from "node:fs";
import GithubSlugger from "github-slugger";
import { Marked, type Token, type Tokens } from "marked";
import { STAMP } from "../www/glue/stamp";

/** These are for those who have the source, and are left out of the site. */
const FOR_DEVELOPERS = new Set(["architecture", "library", "performance"]);
const CONTENT_SECURITY_POLICY =
  "default-src 'none'; script-src 'self'; style-src 'self'; font-src 'self'; img-src 'self'; base-uri 'none'; form-action 'none'";

interface Page {
  /** The name of its file, without the extension. */
  name: string;
  title: string;
  /** In Markdown. */
  summary: string;
}

interface Article {
  html: string;
  /** A link to each of its sections. */
  sections: string[];
}

function listPages(): Page[] {
  const rows = readFileSync("README.md", "utf8").matchAll(/^\| \[(.+?)\]\(docs\/(.+?)\.md\) \| (.+) \|$/gm);
  const pages = [...rows].map(([, title, name, summary]) => ({ name, title, summary }));
  return pages.filter(({ name }) => !FOR_DEVELOPERS.has(name));
}

const plainText = (token: Token): string =>
  "tokens" in token && token.tokens ? token.tokens.map(plainText).join("") : "text" in token ? token.text : "";

/** Sections get the ids that GitHub gives them, so that one link works both there and here. */
function renderArticle(markdown: string): Article {
  const slugger = new GithubSlugger();
  const sections: string[] = [];
  const plain = new Marked();
  const marked = new Marked({
    renderer: {
      heading(heading: Tokens.Heading) {
        const id = slugger.slug(plainText(heading));
        const link = `<a href="#${id}">${this.parser.parseInline(heading.tokens)}</a>`;
        if (heading.depth === 2) sections.push(link);
        return `<h${heading.depth} id="${id}">${link}</h${heading.depth}>\n`;
      },
      link({ href, tokens }: Tokens.Link) {
        const text = this.parser.parseInline(tokens);
        const [, name, section = ""] = /^([\w-]+)\.md(#.*)?$/.exec(href) ?? [];
        if (!name) return false;
        if (FOR_DEVELOPERS.has(name)) return `${text} (<code>docs/${name}.md</code> in the source)`;
        return `<a href="${name}.html${section}">${text}</a>`;
      },
      code(code: Tokens.Code) {
        const block = plain.parser([code]);
        // Without a goal, it is only an excerpt.
        if (code.lang !== "prolog" || !/^\?-/m.test(code.text)) return block;
        return `${block}<p class="try"><a href="../#program=${encodeURIComponent(code.text)}">Open this example</a></p>\n`;
      },
    },
  });
  // What may scroll sideways has to be within reach of the keyboard.
  const html = marked.parse(markdown, { async: false }).replaceAll(/<(pre|table)>/g, '<$1 tabindex="0">');
  return { html, sections };
}

const list = (items: string[]): string => `<ul>${items.map((item) => `<li>${item}</li>`).join("")}</ul>`;

function frame(title: string, main: string): string {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${CONTENT_SECURITY_POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="release" content="${STAMP}">
<title>${title} · Wherefore</title>
<link rel="icon" href="../icon.svg">
<link rel="stylesheet" href="../manual.css">
<script src="../manual.js"></script>
<header>
<a class="brand" href="../"><img src="../icon.svg" alt="">Wherefore</a>
<a href="index.html">Manual</a>
<button class="quiet" id="theme">Light or dark</button>
</header>
<main>${main}</main>
</html>
`;
}

function renderPage(page: Page, pages: Page[]): string {
  const { html, sections } = renderArticle(readFileSync(`docs/${page.name}.md`, "utf8"));
  const entry = ({ name, title }: Page): string =>
    name === page.name
      ? `<a href="#" aria-current="page">${title}</a>${list(sections)}`
      : `<a href="${name}.html">${title}</a>`;
  return frame(page.title, `<nav aria-label="Contents">${list(pages.map(entry))}</nav><article>${html}</article>`);
}

function renderIndex(pages: Page[]): string {
  const entries = pages.map(({ name, title, summary }) => `- [${title}](${name}.md) ${summary}`);
  const lead = "Wherefore shows why a fact holds: every minimal set of rules and facts from which it follows.";
  const { html } = renderArticle(`# Manual\n\n${lead}\n\n${entries.join("\n")}`);
  return frame("Manual", `<article class="index">${html}</article>`);
}

/** The HTML of each page, by the name of its file. */
export function manualPages(): Map<string, string> {
  const pages = listPages();
  const files = new Map(pages.map((page) => [`${page.name}.html`, renderPage(page, pages)]));
  return files.set("index.html", renderIndex(pages));
}
