//! A drawing as a LaTeX document that needs only TikZ, and compiles with pdfLaTeX, XeLaTeX and LuaLaTeX.

use super::{Drawing, Frame, Level, Point};

/// TeX cannot measure more than 16,383 pt.
const LONGEST_SIDE: f32 = 10_000.0;
/// Points for each pixel of the drawing.
const SCALE: f32 = 0.7;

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

pub(crate) fn latex(drawing: &Drawing) -> String {
    let scale = SCALE.min(LONGEST_SIDE / drawing.width.max(drawing.height).max(1.0));
    let at = |(x, y): Point| format!("({:.2}pt,{:.2}pt)", x * scale, -y * scale);
    let (width, height) =
        (drawing.width.max(if drawing.caption.is_some() { 520.0 } else { 0.0 }), drawing.height + 24.0);
    let mut tex = String::from(PREAMBLE);
    tex += &format!(
        "\\usepackage[paperwidth={:.0}pt,paperheight={:.0}pt,margin=4pt]{{geometry}}\n",
        width * scale + 12.0,
        height * scale + 24.0
    );
    for level in [Level::Lost, Level::Whole, Level::Traced, Level::Chosen] {
        let (name, (width, line, fill, ink)) = (level.name(), level.print_style());
        for (part, colour) in [("line", line), ("fill", fill), ("ink", ink)] {
            tex += &format!("\\definecolor{{{name}{part}}}{{HTML}}{{{colour}}}");
        }
        let dashed = if level.is_dashed() { ", dashed" } else { "" };
        tex += &format!(
            "\n\\tikzset{{{name}/.style={{draw={name}line, line width={:.2}pt{dashed}}}}}\n",
            width * scale
        );
    }
    tex += "\\pagestyle{empty}\n\\begin{document}\n\\noindent\\begin{tikzpicture}\n";
    tex += &format!("\\useasboundingbox (0,0) rectangle {};\n", at((width, height)));
    for link in &drawing.links {
        let name = link.level.name();
        let curves = link
            .route
            .curves
            .iter()
            .map(|curve| curve.map(at))
            .map(|[a, b, end]| format!(" .. controls {a} and {b} .. {end}"));
        tex += &format!("\\draw[{name}] {}{};\n", at(link.route.start), curves.collect::<String>());
        if let Some([a, b, c]) = link.route.arrow.map(|arrow| arrow.map(at)) {
            tex += &format!("\\fill[{name}line] {a} -- {b} -- {c} -- cycle;\n");
        }
    }
    // Computer Modern's typewriter letters are 5.25 pt wide at 10 pt.
    let text = |place: Point, size: f32, colour: &str, text: &str| {
        format!(
            "\\node[anchor=base, text={colour}, font=\\ttfamily, scale={:.3}] at {} {{{}}};\n",
            scale * size * 0.112,
            at(place),
            escaped(text)
        )
    };
    for node in &drawing.nodes {
        let (name, Frame { x, y, width, height }) = (node.level.name(), node.frame);
        let (corner, from, to) = (node.radius() * scale, at((x, y)), at((x + width, y + height)));
        tex += &format!(
            "\\draw[{name}, fill={name}fill, rounded corners={corner:.2}pt] {from} rectangle {to};\n"
        );
        if node.is_goal {
            tex += &format!(
                "\\draw[draw={name}line, rounded corners={corner:.2}pt] {} rectangle {};\n",
                at((x - 4.0, y - 4.0)),
                at((x + width + 4.0, y + height + 4.0))
            );
        }
        for (place, line) in node.placed_lines() {
            tex += &text(place, node.shape.type_size(), &format!("{name}ink"), line);
        }
    }
    if let Some(caption) = &drawing.caption {
        tex += &text((width / 2.0, height - 10.0), 12.0, "gray", caption);
    }
    tex + "\\end{tikzpicture}\n\\end{document}\n"
}

fn escaped(text: &str) -> String {
    const SIGNS: &str = "∧∃∀¬⊑≡⊓⊔⊤⊥∘≤≥∴";
    const COMMANDS: [&str; 14] = [
        "wedge",
        "exists",
        "forall",
        "neg",
        "sqsubseteq",
        "equiv",
        "sqcap",
        "sqcup",
        "top",
        "bot",
        "circ",
        "le",
        "ge",
        "vdash",
    ];
    let one = |character: char| match character {
        ' ' => "\\ ".into(),
        '⁻' => "$^-$".into(),
        '…' => "...".into(),
        'a'..='z' | 'A'..='Z' | '0'..='9' | '(' | ')' | ',' | '.' => character.to_string(),
        '!'..='~' => format!("\\symbol{{{}}}{{}}", character as u32),
        _ if character.is_control() => format!("<{:X}>", character as u32),
        _ => format!("\\uchar{{{:04X}}}{{{character}}}", character as u32),
    };
    let sign = |character| {
        SIGNS.chars().position(|sign| sign == character).map(|at| format!("$\\{}$", COMMANDS[at]))
    };
    text.chars().map(|character| sign(character).unwrap_or_else(|| one(character))).collect()
}
