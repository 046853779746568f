//! `atomc FILE…`: to an executable, to objects, or to the text of one phase.

mod arguments;
mod dependencies;
mod emit;

use std::path::{Path, PathBuf};
use std::slice;

use atomc_codegen::Target;
use atomc_lexer::MacroOption;
use atomc_pipeline::Unit;

use crate::output::{self, Kind};
use crate::report::{self, Reporter};
use crate::session::{Backend, Inputs, Session};
use crate::status::{Failure, Outcome, Status};
use crate::{errors, input, settings};
pub(crate) use arguments::Arguments;

pub(crate) fn execute(arguments: &Arguments, reporter: &Reporter) -> Outcome {
    check_call(arguments).map_err(|why| Failure::usage(errors::wrong_call(why)))?;
    if let Some(output) = &arguments.output {
        output::check(output, Kind::Data, &arguments.files)?;
    }
    let mut settings = settings::for_file(&arguments.files[0], &arguments.language)?;
    if let Some(target) = arguments.target {
        settings::choose_processor(&mut settings, target);
        settings.preprocessor.system_folders = crate::flags::system_folders(target);
    }
    settings
        .preprocessor
        .macros
        .extend(macro_for_cmake(&arguments.files[0]));
    Session::perform(settings, reporter, |session| {
        arguments.set_prefix_maps(&mut session.compilation.sources);
        let mut build = Build { arguments, session };
        if arguments.gives_text() {
            build.text()?;
        } else if arguments.compile_only {
            build.objects()?;
        } else {
            build.executable()?;
        }
        if arguments.code.timings {
            session.lap("write");
            report::remark(&session.compilation.host.timings.to_string());
        }
        Ok(Status::Success)
    })
}

/// The rules about flags and files together, which clap cannot state.
fn check_call(arguments: &Arguments) -> Result<(), String> {
    let files = &arguments.files;
    let links = !arguments.gives_text() && !arguments.compile_only;
    if let Some(binary) = files.iter().find(|path| !links && !Inputs::is_source(path)) {
        return Err(format!(
            "`{}` is for the linker, but this call does not link",
            binary.display()
        ));
    }
    if !links
        && !arguments.gives_text()
        && arguments.output.is_some()
        && arguments.units().len() > 1
    {
        return Err("`-c` makes one object for each file, but `-o` gives only one name".into());
    }
    if arguments.format == arguments::Format::Dot && !arguments.emit.is_some_and(emit::can_draw) {
        return Err("`--format=dot` draws only `--emit=ast`, `dag` and `ir`".into());
    }
    Ok(())
}

/// CMake identifies a compiler by building this file, and gives one that it does not know no flags
/// at all, not even `-g`. atomc takes gcc's flags, so here, and only here, it answers as gcc.
fn macro_for_cmake(source: &Path) -> Option<MacroOption> {
    (source.ends_with("CMakeCCompilerId.c")).then(|| MacroOption::Define("__GNUC__=12".into()))
}

struct Build<'a, 'r> {
    arguments: &'a Arguments,
    session: &'a mut Session<'r>,
}

impl Build<'_, '_> {
    fn executable(&mut self) -> Outcome<()> {
        if Target::HOST.is_none() {
            return Err(errors::no_back_end().into());
        }
        let (arguments, backend) = (self.arguments, self.backend());
        let output = arguments.output.as_deref().unwrap_or(Path::new("a.out"));
        let inputs = self
            .session
            .gather(&arguments.units(), &arguments.code, arguments.target)?;
        let units = self.session.analyse_program(&inputs)?;
        self.write_rules(output, &inputs.sources, &units)?;
        let program = self.session.link(units, inputs, &arguments.code, backend)?;
        self.write(output, &program.into_executable(), Kind::Executable)
    }

    fn objects(&mut self) -> Outcome<()> {
        let (arguments, backend) = (self.arguments, self.backend());
        let sources = arguments.units();
        let units = self.session.front_ends(&sources)?;
        self.session.show_diagnostics()?;
        let output = |source: &PathBuf| {
            arguments
                .output
                .clone()
                .unwrap_or_else(|| object_name(source))
        };
        for (source, unit) in sources.iter().zip(&units) {
            self.write_rules(
                &output(source),
                slice::from_ref(source),
                slice::from_ref(unit),
            )?;
        }
        for (source, object) in sources.iter().zip(self.session.files(units, &backend)?) {
            self.write(&output(source), &object.into_elf(), Kind::Data)?;
        }
        Ok(())
    }

    fn text(&mut self) -> Outcome<()> {
        let arguments = self.arguments;
        let texts: Vec<_> = arguments
            .files
            .iter()
            .map(|path| self.text_of(path))
            .collect();
        self.session.show_diagnostics()?;
        let text = texts.into_iter().collect::<Outcome<Vec<_>>>()?.concat();
        let flags = &arguments.dependencies;
        let rules_file = flags
            .dependency_file
            .as_deref()
            .filter(|_| flags.print_dependencies);
        let output = rules_file.or(arguments.output.as_deref());
        self.write(output.unwrap_or(Path::new("-")), &text, Kind::Data)
    }

    fn backend(&self) -> Backend {
        let mut backend = Backend::new(&self.arguments.code, self.arguments.target);
        backend.native = self.arguments.march.is_some();
        backend
    }

    fn write_rules(&self, output: &Path, sources: &[PathBuf], units: &[Unit]) -> Outcome<()> {
        let flags = &self.arguments.dependencies;
        if !flags.write_dependencies || units.is_empty() {
            return Ok(());
        }
        let rules = std::iter::zip(sources, units)
            .map(|(source, unit)| flags.rule(output, source, &unit.headers));
        let path = flags
            .dependency_file
            .clone()
            .unwrap_or_else(|| output.with_extension("d"));
        self.write(&path, rules.collect::<String>().as_bytes(), Kind::Data)
    }

    fn write(&self, path: &Path, bytes: &[u8], kind: Kind) -> Outcome<()> {
        output::write(path, bytes, kind, &self.session.compilation.host.files_read)
    }
}

/// As with `cc`, an object goes to the current folder, wherever its source is.
fn object_name(source: &Path) -> PathBuf {
    let name = source.file_name().filter(|_| !input::is_stdin(source));
    Path::new(name.unwrap_or("a".as_ref())).with_extension("o")
}
