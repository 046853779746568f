//! The compiler, the engine and the workbench for the page in `web`. Internal to atomc: no stable
//! interface.
//!
//! The page sends a [`Request`] as JSON and gets JSON back; `web/src/compiler/protocol.ts` has the
//! same types. Nothing here decides anything about C or grammars.

mod editor;
mod grammar;
mod lessons;
mod phases;
mod problems;
mod project;
mod run;
mod terminal;

use serde::Deserialize;
use serde_json::{Value, json};

use project::{File, Project};
use run::{Launch, Run};
use terminal::Clock;

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
enum Request {
    Check(Project),
    Phase(phases::Question),
    Editor(editor::Question),
    Lesson(String),
    Grammar {
        files: Vec<File>,
        words: Vec<String>,
    },
    /// The bytes of a file, as it was saved.
    Decode(Vec<u8>),
    Launch(Launch),
    Advance {
        steps: u32,
        clock: Clock,
    },
    /// A line of input, or its end.
    Type(Option<String>),
    Stop(()),
}

#[cfg_attr(target_arch = "wasm32", wasm_bindgen::prelude::wasm_bindgen)]
#[derive(Default)]
pub struct Atomc {
    run: Option<Run>,
}

#[cfg_attr(target_arch = "wasm32", wasm_bindgen::prelude::wasm_bindgen)]
impl Atomc {
    /// From now on a panic is an exception with its message, after which the module is of no use.
    pub fn start() -> Atomc {
        #[cfg(target_arch = "wasm32")]
        std::panic::set_hook(Box::new(|panic| {
            wasm_bindgen::throw_str(&panic.to_string())
        }));
        Atomc::default()
    }

    pub fn answer(&mut self, request: &str) -> String {
        let answer = match serde_json::from_str(request).expect("the page sends requests") {
            Request::Check(project) => json!(project.problems()),
            Request::Phase(question) => json!(phases::show(&question)),
            Request::Editor(question) => editor::answer(question),
            Request::Lesson(code) => lessons::lesson(&code),
            Request::Grammar { files, words } => json!(grammar::execute(&files, &words)),
            Request::Decode(saved) => decode(saved),
            Request::Launch(launch) => {
                json!(Run::launch(launch).map(|run| self.run = Some(run)).err())
            }
            Request::Advance { steps, clock } => {
                json!(self.run.as_mut().map(|run| run.advance(steps, clock)))
            }
            Request::Type(line) => json!(self.run.as_mut().map(|run| run.take_input(line))),
            Request::Stop(()) => json!(self.run.as_mut().map(Run::stop)),
        };
        answer.to_string()
    }
}

/// `is_exact` unless bytes that are not UTF-8 had to be replaced.
fn decode(saved: Vec<u8>) -> Value {
    if atomc_diagnostics::is_unmarked_utf16(&saved) {
        return json!({ "refusal": atomc_diagnostics::UNMARKED_UTF16 });
    }
    let bytes = atomc_difference::with_unix_line_ends(&atomc_diagnostics::decode(saved).text);
    if bytes.contains(&0) {
        return json!({ "refusal": "it is not text" });
    }
    let text = String::from_utf8_lossy(&bytes);
    json!({ "text": text, "is_exact": text.as_bytes() == bytes })
}
