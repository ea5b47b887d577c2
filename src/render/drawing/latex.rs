//! A drawing as a LaTeX document that needs only TikZ, and compiles with pdfLaTeX, XeLaTeX and LuaLaTeX.

use std::collections::BTreeMap;

use super::emphasis::PrintStyle;
use super::geometry::{Frame, Point};
use super::model::{CAPTION_HEIGHT, Drawing, Link, Node, caption_width};

/// In points. TeX cannot measure more than 16,383.
const MAX_SIDE: f32 = 10_000.0;
const POINTS_PER_PIXEL: f32 = 0.7;
/// How far the goal's second outline lies outside its first.
const GOAL_RING: f32 = 4.0;

const PREAMBLE: &str = r"\documentclass{article}
\usepackage{iftex}
\usepackage{tikz}
% pdfLaTeX cannot set every script, so there a character that it does not know shows as its code.
\ifPDFTeX
  \usepackage[T1]{fontenc}
  \newcommand\uchar[2]{\ifcsname u8:\detokenize{#2}\endcsname#2\else\resizebox{1.05em}{0.55em}{#1}\fi}
\else
  \newcommand\uchar[2]{#2}
\fi
";

pub(crate) fn latex(drawing: &Drawing, captions: &[String]) -> String {
    let scale = POINTS_PER_PIXEL.min(MAX_SIDE / drawing.width.max(drawing.height).max(1.0));
    let tikz = Tikz { scale };
    let width = drawing.width.max(caption_width(captions));
    let height = drawing.height + captions.len().max(1) as f32 * CAPTION_HEIGHT;

    let mut tex = String::from(PREAMBLE);
    tex += &format!(
        "\\usepackage[paperwidth={:.0}pt,paperheight={:.0}pt,margin=4pt]{{geometry}}\n",
        width * scale + 12.0,
        height * scale + 24.0
    );
    let link_styles = drawing.links.iter().map(|link| link.emphasis.print_style());
    let styles = drawing.nodes.iter().map(Node::print_style).chain(link_styles);
    let by_name: BTreeMap<_, _> = styles.map(|style| (style.name, style)).collect();
    tex.extend(by_name.into_values().map(|style| tikz.style_definition(style)));
    tex += "\\pagestyle{empty}\n\\begin{document}\n\\noindent\\begin{tikzpicture}\n";
    tex += &format!("\\useasboundingbox (0,0) rectangle {};\n", tikz.coordinate((width, height)));
    tex.extend(drawing.links.iter().map(|link| tikz.link(link)));
    tex.extend(drawing.nodes.iter().map(|node| tikz.node(node)));
    for (index, caption) in captions.iter().enumerate() {
        let baseline = drawing.height + (index + 1) as f32 * CAPTION_HEIGHT - 10.0;
        tex += &tikz.text((width / 2.0, baseline), 12.0, "gray", caption);
    }
    tex + "\\end{tikzpicture}\n\\end{document}\n"
}

/// Writes the parts of a drawing as TikZ commands.
struct Tikz {
    /// Points for each pixel.
    scale: f32,
}

impl Tikz {
    fn coordinate(&self, (x, y): Point) -> String {
        format!("({:.2}pt,{:.2}pt)", x * self.scale, -y * self.scale)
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
        let mut tex =
            format!("\\draw[{style}, fill={style}fill, {corners}] {};\n", self.rectangle(node.frame, 0.0));
        if node.is_goal {
            tex +=
                &format!("\\draw[draw={style}line, {corners}] {};\n", self.rectangle(node.frame, GOAL_RING));
        }
        for (baseline, line) in node.placed_lines() {
            tex += &self.text(baseline, node.shape.font_size(), &format!("{style}ink"), line);
        }
        tex
    }

    fn rectangle(&self, Frame { x, y, width, height }: Frame, padding: f32) -> String {
        let top_left = self.coordinate((x - padding, y - padding));
        let bottom_right = self.coordinate((x + width + padding, y + height + padding));
        format!("{top_left} rectangle {bottom_right}")
    }

    fn text(&self, baseline: Point, font_size: f32, colour: &str, text: &str) -> String {
        // Computer Modern's typewriter letters are 5.25 pt wide at 10 pt. The factor makes them fit the frames.
        format!(
            "\\node[anchor=base, text={colour}, font=\\ttfamily, scale={:.3}] at {} {{{}}};\n",
            self.scale * font_size * 0.112,
            self.coordinate(baseline),
            text.chars().map(escape).collect::<String>()
        )
    }
}

fn escape(character: char) -> String {
    if let Some(command) = math_command(character) {
        return format!("$\\{command}$");
    }
    let code = u32::from(character);
    match character {
        ' ' => "\\ ".into(),
        '⁻' => "$^-$".into(),
        '…' => "...".into(),
        'a'..='z' | 'A'..='Z' | '0'..='9' | '(' | ')' | ',' | '.' => character.to_string(),
        '!'..='~' => format!("\\symbol{{{code}}}{{}}"),
        _ if character.is_control() => format!("<{code:X}>"),
        _ => format!("\\uchar{{{code:04X}}}{{{character}}}"),
    }
}

fn math_command(symbol: char) -> Option<&'static str> {
    Some(match symbol {
        '∧' => "wedge",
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
