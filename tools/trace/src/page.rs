//! One HTML file with the viewer and a trace, which needs no server and asks for nothing.

use atomc_diagnostics::escape_xml;

use crate::Trace;

const STYLE: &str = include_str!("../viewer/viewer.css");

/// They become one script, so no two may give the same name to different things.
const MODULES: [&str; 15] = [
    include_str!("../viewer/format.js"),
    include_str!("../viewer/dom.js"),
    include_str!("../viewer/history.js"),
    include_str!("../viewer/values.js"),
    include_str!("../viewer/scene.js"),
    include_str!("../viewer/links.js"),
    include_str!("../viewer/folds.js"),
    include_str!("../viewer/boxes.js"),
    include_str!("../viewer/layout.js"),
    include_str!("../viewer/arrows.js"),
    include_str!("../viewer/memory.js"),
    include_str!("../viewer/source.js"),
    include_str!("../viewer/console.js"),
    include_str!("../viewer/calls.js"),
    include_str!("../viewer/viewer.js"),
];

impl Trace {
    pub fn to_page(&self) -> String {
        let lines = MODULES
            .iter()
            .flat_map(|module| module.split_inclusive('\n'));
        let script = String::from_iter(lines.filter(|line| !line.starts_with("import ")));
        let title = escape_xml(self.files.first().map_or("", |file| &file.name));
        // Only a `<` could end the element that holds the JSON, and JSON has it only in strings.
        let json = self.to_json().replace('<', "\\u003c");
        format!(
            r#"<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'">
<title>{title} · atomc trace</title>
<style>
:root {{ color-scheme: light dark; }}
body {{ margin: 0; height: 100dvh; }}
{STYLE}</style>
<body>
<noscript>This page needs JavaScript to show the run.</noscript>
<script type="application/json" id="trace">{json}</script>
<script type="module">
{script}
const data = document.getElementById("trace");
data.remove();
mount(document.body, JSON.parse(data.textContent)).focus();
</script>
</html>
"#
        )
    }
}
