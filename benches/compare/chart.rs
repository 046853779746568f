//! The README's chart: build time and run time side by side, as bars in SVG.

use crate::compiler::{CHECKED, FILE_BY_FILE, GCC, SANITISED};
use crate::table::{Ratios, rounded};

const WIDTH: usize = 860;
const TOP: usize = 58;
const ROW: usize = 26;
/// Each of the two panels has the names, then the bars, then room for a figure.
const NAMES: usize = 170;
const LONGEST_BAR: f64 = 195.0;

pub fn draw(build: &Ratios, run: &Ratios) -> String {
    let height = TOP + ROW * build.len() + 10;
    format!(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 {WIDTH} {height}' width='{WIDTH}' \
         font-family='sans-serif' font-size='13' fill='#1f2328' role='img'>\n\
         <title>Build time and run time of real programs, as ratios to {GCC}</title>\n\
         <rect width='{WIDTH}' height='{height}' rx='6' fill='white'/>\n{}{}</svg>\n",
        panel(0, "Time to build real programs", build),
        panel(WIDTH / 2, "Time to run them", run),
    )
}

fn panel(left: usize, title: &str, ratios: &Ratios) -> String {
    let (x, mut ratios) = (left + NAMES, ratios.clone());
    ratios.retain(|&(name, _)| name != FILE_BY_FILE);
    ratios.sort_by(|a, b| a.1.total_cmp(&b.1));
    let scale = LONGEST_BAR / ratios.last().map_or(1.0, |&(_, greatest)| greatest);
    let mut svg = format!(
        "<text x='{x}' y='24' font-size='15' font-weight='bold'>{title}</text>\n\
         <text x='{x}' y='43' fill='#59636e'>{GCC} is 1; shorter is better</text>\n"
    );
    for (row, (name, ratio)) in ratios.into_iter().enumerate() {
        let colour = if name.starts_with(CHECKED) {
            "#0969da"
        } else {
            "#afb8c1"
        };
        let name = match name {
            CHECKED => "atomc (checked)",
            SANITISED => "AddressSanitizer",
            other => other,
        };
        let (y, length) = (TOP + row * ROW, (ratio * scale).round().max(1.0) as usize);
        let (before, after, baseline) = (x - 8, x + length + 6, y + 14);
        svg += &format!(
            "<text x='{before}' y='{baseline}' text-anchor='end'>{name}</text>\
             <rect x='{x}' y='{y}' width='{length}' height='18' fill='{colour}'/>\
             <text x='{after}' y='{baseline}'>{}</text>\n",
            rounded(ratio)
        );
    }
    svg
}
