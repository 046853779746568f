//! A [`Document`] as LaTeX. The result compiles as it is, and each table or picture can be copied
//! from it by itself.

use std::fmt::Write;

use atomc_diagnostics::escape;
use layout::core::geometry::Point;

use super::figure::{Figure, size};
use super::picture::Shape;
use super::{Block, Document, Grid, Picture};

const PREAMBLE: &str = "\\documentclass{article}\n\\usepackage[T1]{fontenc}\n\
    \\usepackage{lmodern,longtable,tikz}\n\\usepackage[a4paper,margin=2cm]{geometry}\n\
    \\setlength{\\parindent}{0pt}\n\\setlength{\\parskip}{6pt}\n\
    \\setcounter{LTchunksize}{200}\n\\begin{document}\n";

/// What fits on the page: characters in a row of a table, and points.
const PAGE_COLUMNS: usize = 88;
const PAGE: Point = Point { x: 480.0, y: 680.0 };
/// Points for one unit of a figure, at which its letters are as wide as those of `\ttfamily`.
const FULL_SCALE: f64 = 0.665;

const SYMBOLS: [(char, &str); 20] = [
    ('→', "rightarrow"),
    ('←', "leftarrow"),
    ('⇒', "Rightarrow"),
    ('↑', "uparrow"),
    ('↓', "downarrow"),
    ('·', "bullet"),
    ('…', "ldots"),
    ('ε', "varepsilon"),
    ('∅', "emptyset"),
    ('∪', "cup"),
    ('∩', "cap"),
    ('∈', "in"),
    ('α', "alpha"),
    ('β', "beta"),
    ('γ', "gamma"),
    ('λ', "lambda"),
    ('∧', "wedge"),
    ('∨', "vee"),
    ('¬', "neg"),
    ('×', "times"),
];

impl Document {
    pub fn latex(&self) -> String {
        let block = |block: &Block| match block {
            Block::Heading(text) => format!("\\section*{{{}}}\n", latex_text(text)),
            Block::Paragraph(text) => latex_text(text) + "\n",
            Block::Lines(lines) => {
                let lines = lines
                    .iter()
                    .map(|it| format!("\\mbox{{}}{}\\par\n", spaced(it)));
                format!(
                    "{{\\ttfamily\\raggedright\\parskip=0pt\n{}}}\n",
                    String::from_iter(lines)
                )
            }
            Block::Grid(grid) => grid.slices(PAGE_COLUMNS).iter().map(table).collect(),
            Block::Picture(picture) => match Figure::new(picture) {
                Ok(figure) => drawing(picture, &figure),
                Err(limit) => format!("No picture: {limit}.\n"),
            },
        };
        let body = Vec::from_iter(self.blocks.iter().map(block)).join("\n");
        format!("{PREAMBLE}\n{body}\n\\end{{document}}\n")
    }
}

/// In a table that is too wide, the long columns wrap.
fn table(grid: &Grid) -> String {
    let widths = grid.widths();
    let total: usize = widths.iter().map(|width| width + 2).sum();
    let share = PAGE_COLUMNS / widths.len();
    let short: usize = widths
        .iter()
        .filter(|&&it| it <= share)
        .map(|it| it + 2)
        .sum();
    let column = |&width: &usize| match total > PAGE_COLUMNS && width > share {
        true => format!(
            "p{{{}ex}}|",
            (width * PAGE_COLUMNS.saturating_sub(short) / (total - short)).max(6)
        ),
        false => "l|".to_owned(),
    };
    // The braces keep a `[` or `*` from being read as part of the line break before it.
    let row = |cells: &Vec<String>| {
        let cells = Vec::from_iter(cells.iter().map(|cell| spaced(cell)));
        format!("{{}}{} \\\\\n", cells.join(" & "))
    };
    format!(
        "{{\\ttfamily\\small\n\\begin{{longtable}}[l]{{|{}}}\n\\hline\n{}\\hline\n{}\
         \\hline\n\\end{{longtable}}}}\n",
        String::from_iter(widths.iter().map(column)),
        row(&grid.header),
        String::from_iter(grid.rows.iter().map(row)),
    )
}

fn drawing(picture: &Picture, figure: &Figure) -> String {
    let scale = FULL_SCALE
        .min(PAGE.x / figure.size.x)
        .min(PAGE.y / figure.size.y);
    let at = |point: Point| format!("({:.1},{:.1})", point.x * scale, -point.y * scale);
    let mut text = format!(
        "\\begin{{tikzpicture}}[x=1pt, y=1pt, >=stealth, font=\\ttfamily, \
         every node/.style={{scale={:.3}, align=left, inner sep=1pt}}]\n",
        scale / FULL_SCALE
    );
    for curve in &figure.curves {
        let heads = [
            curve.heads.0.then_some("<"),
            Some("-"),
            curve.heads.1.then_some(">"),
        ];
        text += &format!(
            "\\draw[{}] {}",
            String::from_iter(heads.into_iter().flatten()),
            at(curve.start)
        );
        for [one, two, end] in &curve.segments {
            let _ = write!(
                text,
                " .. controls {} and {} .. {}",
                at(*one),
                at(*two),
                at(*end)
            );
        }
        text += ";\n";
    }
    for (place, label) in &figure.labels {
        let _ = writeln!(
            text,
            "\\node[fill=white] at {} {{{}}};",
            at(*place),
            spaced(label)
        );
    }
    for (caption, &centre) in picture.boxes.iter().zip(&figure.centres) {
        let half = size(caption).scale(0.5);
        let (x, y) = (half.x * scale, half.y * scale);
        let oval = format!("{} ellipse ({x:.1} and {y:.1})", at(centre));
        let _ = match caption.shape {
            Shape::Box if !picture.is_forest => {
                let corners = (at(centre.sub(half)), at(centre.add(half)));
                writeln!(text, "\\draw {} rectangle {};", corners.0, corners.1)
            }
            Shape::Circle => writeln!(text, "\\draw {oval};"),
            Shape::DoubleCircle => writeln!(text, "\\draw[double] {oval};"),
            Shape::Box | Shape::Bare => Ok(()),
        };
        let lines = Vec::from_iter(caption.lines.iter().map(|line| spaced(line)));
        let _ = writeln!(
            text,
            "\\node at {} {{{}}};",
            at(centre),
            lines.join("\\\\{}")
        );
    }
    text + "\\end{tikzpicture}\n"
}

/// Keeps runs of spaces, which TeX would join.
fn spaced(text: &str) -> String {
    latex_text(text).replace("  ", "~~")
}

/// A character that pdfLaTeX has no glyph for is shown by its number.
fn latex_text(text: &str) -> String {
    let character = |it: char| match (it, SYMBOLS.iter().find(|(symbol, _)| *symbol == it)) {
        (_, Some((_, name))) => format!("$\\{name}$"),
        ('#' | '$' | '%' | '&' | '_' | '{' | '}', _) => format!("\\{it}"),
        ('\\' | '^' | '~' | '`' | '"', _) => format!("\\symbol{{{}}}", it as u32),
        // The braces prevent ligatures, such as the dash for `--`.
        ('-' | '<' | '>' | ',' | '\'', _) => format!("{it}{{}}"),
        ('├' | '└', _) => "+".to_owned(),
        ('│', _) => "|".to_owned(),
        (' '..='~' | 'À'..='ž' | 'Ș'..='ț', _) if !"ĦħĸĿŀŉŦŧ".contains(it) => {
            it.to_string()
        }
        _ => format!("[U+{:04X}]", it as u32),
    };
    escape(text).chars().map(character).collect()
}
