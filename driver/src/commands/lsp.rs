//! `atomc lsp`: the language server, on standard input and output and with this machine's files.

use std::collections::VecDeque;
use std::fs;
use std::io::{self, BufReader, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use atomc_diagnostics::Diagnostic;
use atomc_lsp::{Host, Server};
use atomc_pipeline::Settings;
use lsp_server::{ErrorCode, Message};
use serde_json::json;
use url::Url;

use crate::flags::LanguageFlags;
use crate::status::{Failure, Outcome, Status};
use crate::{input, settings};

/// Room for several copies of a large file, so that waiting changes can be seen.
const INPUT_BUFFER: usize = 1 << 20;

/// A search for the other files of a program stops after this many names, as the editor may have
/// been started in a home folder.
const MOST_ENTRIES: usize = 5000;

#[derive(clap::Args, Debug)]
pub(crate) struct Arguments {
    /// Some editors pass this; there is no other transport
    #[arg(long, hide = true)]
    stdio: bool,
    #[command(flatten)]
    language: LanguageFlags,
}

pub(crate) fn execute(arguments: &Arguments) -> Outcome {
    let mut server = Server::new(Box::new(Disk(arguments.language.clone())));
    // A broken pipe means that the editor has gone, and nobody is left to tell.
    Ok(match serve(&mut server) {
        Ok(()) if server.is_shut_down() => Status::Success,
        _ => Status::Failure,
    })
}

fn serve(server: &mut Server) -> io::Result<()> {
    let mut input = BufReader::with_capacity(INPUT_BUFFER, io::stdin().lock());
    let mut output = BufWriter::new(io::stdout().lock());
    loop {
        match Message::read(&mut input) {
            Ok(None) => return Ok(()),
            Ok(Some(Message::Notification(it))) if it.method == "exit" => return Ok(()),
            Ok(Some(Message::Notification(it))) => server.take_note(it),
            Ok(Some(Message::Request(request))) => {
                publish(server, &mut output)?;
                Message::from(server.answer(request)).write(&mut output)?;
            }
            Ok(Some(Message::Response(_))) => {}
            Err(error) if error.kind() == ErrorKind::InvalidData => refuse_malformed(&mut output)?,
            Err(error) => return Err(error),
        }
        // If more has arrived, it may be a newer text.
        if input.buffer().is_empty() {
            publish(server, &mut output)?;
        }
    }
}

fn publish(server: &mut Server, output: &mut impl Write) -> io::Result<()> {
    let mut news = server.news().into_iter();
    news.try_for_each(|notification| Message::from(notification).write(output))
}

/// The answer has a null id, which `lsp_server` cannot express.
fn refuse_malformed(output: &mut impl Write) -> io::Result<()> {
    let error =
        json!({"code": ErrorCode::ParseError as i32, "message": "this is no JSON-RPC message"});
    let text = json!({"jsonrpc": "2.0", "id": null, "error": error}).to_string();
    write!(output, "Content-Length: {}\r\n\r\n{text}", text.len())?;
    output.flush()
}

struct Disk(LanguageFlags);

impl Host for Disk {
    /// A buffer that is no file, such as `untitled:1`, counts as one in the current folder.
    fn path_of(&self, uri: &str) -> PathBuf {
        let path = Url::parse(uri).ok().filter(|url| url.scheme() == "file");
        let path = path.and_then(|url| url.to_file_path().ok());
        input::absolute(&path.unwrap_or_else(|| uri.replace(['/', '\\'], "_").into()))
    }

    fn uri_of(&self, path: &Path) -> String {
        Url::from_file_path(path)
            .map(String::from)
            .unwrap_or_default()
    }

    fn absolute(&self, path: &Path) -> PathBuf {
        input::absolute(path)
    }

    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        // A pipe or a device, such as `/dev/stdin`, could swallow the editor's messages.
        match fs::metadata(path)?.is_file() {
            true => input::read_file(path),
            false => Err(ErrorKind::NotFound.into()),
        }
    }

    /// Breadth first, so that a search that is cut short misses only the deepest files.
    fn sources_in(&self, top: &Path, descends: bool) -> Vec<PathBuf> {
        let (mut sources, mut folders) = (Vec::new(), VecDeque::from([top.to_owned()]));
        let mut budget = MOST_ENTRIES;
        while let Some(folder) = folders.pop_front() {
            let entries = fs::read_dir(folder).into_iter().flatten().flatten();
            for entry in entries.take(budget) {
                budget -= 1;
                if entry.file_name().as_encoded_bytes().starts_with(b".") {
                    continue;
                } else if descends && entry.file_type().is_ok_and(|it| it.is_dir()) {
                    folders.push_back(entry.path());
                } else if input::has_c_name(&entry.path()) {
                    sources.push(entry.path());
                }
            }
        }
        sources
    }

    fn settings(&self, source: &Path) -> (Settings, Option<Diagnostic>) {
        match settings::for_file(source, &self.0) {
            Ok(settings) => (settings, None),
            Err(Failure::Error(error)) => (settings::from_flags(&self.0), Some(*error)),
            Err(_) => (settings::from_flags(&self.0), None),
        }
    }
}
