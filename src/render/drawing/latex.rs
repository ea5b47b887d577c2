//! A slide as a LaTeX document with TikZ, which compiles with pdfLaTeX, XeLaTeX and LuaLaTeX.

use std::collections::BTreeMap;

use super::emphasis::PrintStyle;
use super::geometry::{Frame, Point};
use super::model::{FONT_SIZE, Link, Node};
use super::slide::{CAPTION_COLOUR, PAPER, Slide};
use crate::base::columns;

/// How far the goal's second outline lies outside its first.
const GOAL_RING: f32 = 3.0;

/// Every font is scaled until its letters are 6.02 pt wide at 10 pt, as the frames expect.
const PREAMBLE: &str = r##"\documentclass{article}
\usepackage{iftex}
\usepackage{tikz}
% \uchar{number}{columns}{character}: a character that the font lacks shows as its number, with a warning.
\newcommand\ucode[2]{\PackageWarning{wherefore}{The font has no U+#1}\resizebox{#2\fontcharwd\font`0}{0.55em}{#1}}
\newif\iffontfound
\ifPDFTeX
  \usepackage[T1]{fontenc}
  \newcommand\uchar[3]{\ifcsname u8:\detokenize{#3}\endcsname#3\else\ucode{#1}{#2}\fi}
\else
  % The default font has no Greek or Cyrillic. For another script, name a font that has it first.
  \usepackage{fontspec}
  \newcommand\tryfont[1]{\iffontfound\else\IfFontExistsTF{#1}{\setmonofont{#1}\fontfoundtrue}{}\fi}
  \tryfont{DejaVu Sans Mono}\tryfont{DejaVuSansMono.ttf}\tryfont{FreeMono.otf}\tryfont{cmuntt.otf}
  \tryfont{Menlo}\tryfont{Consolas}\tryfont{Liberation Mono}\tryfont{Courier New}
  \newcommand\uchar[3]{\iffontchar\font"#1 #3\else\ucode{#1}{#2}\fi}
\fi
\AtBeginDocument{\ttfamily\pgfmathsetmacro\fontscale{6.02/\the\fontcharwd\font`0}}
"##;

pub(crate) fn latex(slide: &Slide) -> String {
    let Slide { drawing, page, .. } = slide;
    let tikz = Tikz { page: *page, scale: PAPER.width / page.width };
    let mut tex = String::from(PREAMBLE);
    tex += &format!(
        "\\usepackage[paperwidth={}pt,paperheight={}pt,margin=0pt]{{geometry}}\n",
        PAPER.width, PAPER.height
    );
    tex += &format!("\\definecolor{{caption}}{{HTML}}{{{CAPTION_COLOUR}}}\n");
    let link_styles = drawing.links.iter().map(|link| link.emphasis.print_style());
    let styles = drawing.nodes.iter().map(Node::print_style).chain(link_styles);
    let by_name: BTreeMap<_, _> = styles.map(|style| (style.name, style)).collect();
    tex.extend(by_name.into_values().map(|style| tikz.style_definition(style)));
    tex += "\\pagestyle{empty}\n\\begin{document}\n\\noindent\\begin{tikzpicture}\n";
    // A picture of the full height would spill onto a second page.
    tex += &format!("\\useasboundingbox (0,0) rectangle ({}pt,{}pt);\n", PAPER.width, 1.0 - PAPER.height);
    tex.extend(drawing.links.iter().map(|link| tikz.link(link)));
    tex.extend(drawing.nodes.iter().map(|node| tikz.node(node)));
    for (baseline, line) in &slide.captions {
        tex += &tikz.text(*baseline, slide.caption_font_size, "caption", line);
    }
    tex + "\\end{tikzpicture}\n\\end{document}\n"
}

/// Writes the parts of a drawing as TikZ commands.
struct Tikz {
    page: Frame,
    /// Points for each pixel.
    scale: f32,
}

impl Tikz {
    fn coordinate(&self, (x, y): Point) -> String {
        format!("({:.2}pt,{:.2}pt)", (x - self.page.x) * self.scale, (self.page.y - y) * self.scale)
    }

    /// Three colours and a line style, all named after the style.
    fn style_definition(&self, style: PrintStyle) -> String {
        let PrintStyle { name, line_width, line_colour, fill_colour, text_colour, is_dashed } = style;
        let mut tex = String::new();
        for (part, colour) in [("line", line_colour), ("fill", fill_colour), ("ink", text_colour)] {
            tex += &format!("\\definecolor{{{name}{part}}}{{HTML}}{{{colour}}}");
        }
        let width = line_width * self.scale;
        let dashed = if is_dashed { ", dashed" } else { "" };
        tex + &format!("\n\\tikzset{{{name}/.style={{draw={name}line, line width={width:.2}pt{dashed}}}}}\n")
    }

    fn link(&self, link: &Link) -> String {
        let style = link.emphasis.name();
        let mut tex = format!("\\draw[{style}] {}", self.coordinate(link.route.start));
        for curve in &link.route.curves {
            let [first, second, end] = curve.map(|point| self.coordinate(point));
            tex += &format!(" .. controls {first} and {second} .. {end}");
        }
        tex += ";\n";
        if let Some(arrow) = link.route.arrow {
            let corners = arrow.map(|corner| self.coordinate(corner)).join(" -- ");
            tex += &format!("\\fill[{style}line] {corners} -- cycle;\n");
        }
        tex
    }

    fn node(&self, node: &Node) -> String {
        let style = node.print_style().name;
        let corners = format!("rounded corners={:.2}pt", node.radius() * self.scale);
        let solid = if node.print_style().is_dashed { "" } else { ", solid" };
        let card = |frame| {
            format!("\\draw[{style}, fill={style}fill, {corners}{solid}] {};\n", self.rectangle(frame))
        };
        let mut tex: String = node.cards().map(card).collect();
        if node.is_goal {
            tex += &format!(
                "\\draw[draw={style}line, {corners}] {};\n",
                self.rectangle(node.frame.padded(GOAL_RING))
            );
        }
        for (baseline, line) in node.placed_lines() {
            tex += &self.text(baseline, FONT_SIZE, &format!("{style}ink"), line);
        }
        for [from, to] in node.strikes() {
            tex += &format!("\\draw[{style}ink] {} -- {};\n", self.coordinate(from), self.coordinate(to));
        }
        tex
    }

    fn rectangle(&self, frame: Frame) -> String {
        let top_left = self.coordinate((frame.x, frame.y));
        format!("{top_left} rectangle {}", self.coordinate((frame.right(), frame.bottom())))
    }

    fn text(&self, baseline: Point, font_size: f32, colour: &str, text: &str) -> String {
        format!(
            "\\node[anchor=base, text={colour}, scale={:.3}*\\fontscale] at {} {{{}}};\n",
            self.scale * font_size / 10.0,
            self.coordinate(baseline),
            text.chars().map(escape).collect::<String>()
        )
    }
}

fn escape(character: char) -> String {
    if let Some(command) = math_command(character) {
        return format!("\\makebox[\\fontcharwd\\font`0]{{$\\{command}$}}");
    }
    let code = u32::from(character);
    match character {
        ' ' => "\\ ".into(),
        '⁻' => "$^-$".into(),
        '…' => "\\makebox[\\fontcharwd\\font`0]{\\scalebox{0.4}[1]{...}}".into(),
        'a'..='z' | 'A'..='Z' | '0'..='9' | '(' | ')' | ',' | '.' => character.to_string(),
        '!'..='~' => format!("\\symbol{{{code}}}{{}}"),
        _ if character.is_control() => format!("<{code:X}>"),
        _ => {
            let width = columns(&character.to_string()).max(1);
            format!("\\uchar{{{code:04X}}}{{{width}}}{{{character}}}")
        }
    }
}

fn math_command(symbol: char) -> Option<&'static str> {
    Some(match symbol {
        '∧' => "wedge",
        '∨' => "vee",
        '≠' => "neq",
        '×' => "times",
        '∞' => "infty",
        '∃' => "exists",
        '∀' => "forall",
        '¬' => "neg",
        '⊑' => "sqsubseteq",
        '≡' => "equiv",
        '⊓' => "sqcap",
        '⊔' => "sqcup",
        '⊤' => "top",
        '⊥' => "bot",
        '∘' => "circ",
        '≤' => "le",
        '≥' => "ge",
        '∴' => "vdash",
        _ => return None,
    })
}
