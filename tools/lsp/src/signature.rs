//! The parameters of the call that is being typed.

use std::ops::Range;

use atomc_lexer::{Word, WordKind};
use atomc_sema::index::{Definition, Kind};
use atomc_sema::{BUILTINS, BuiltinFunction};
use gen_lsp_types::{
    ActiveParameter, Documentation, ParameterInformation, ParameterInformationLabel, SignatureHelp,
    SignatureInformation,
};

use crate::client::Client;
use crate::entity::{Entity, Meaning};
use crate::snapshot::Snapshot;
use crate::{brackets, hover};

/// A function's declaration as text.
pub(super) struct Signature {
    pub label: String,
    /// Where each parameter lies in the label.
    parameters: Vec<Range<usize>>,
}

pub(super) fn help(snapshot: &Snapshot, offset: u32) -> Option<SignatureHelp> {
    let before = snapshot
        .main_words()
        .take_while(|it| it.span.start < offset);
    let open = brackets::open_after(before);
    let around = open.iter().rev().take_while(|it| it.sign != b'{');
    let ((signature, documentation), commas) = around
        .filter(|it| it.sign == b'(')
        .find_map(|it| Some((callee(snapshot, it.head?)?, it.commas)))?;
    let is_variadic = signature.label.contains("...");
    let last = signature.parameters.len().saturating_sub(1) as u32;
    let active = if is_variadic {
        commas.min(last)
    } else {
        commas
    };
    let parameter = |it| ParameterInformation {
        label: signature.point_at(it, snapshot.client),
        documentation: None,
    };
    let information = SignatureInformation {
        parameters: Some(signature.parameters.iter().map(parameter).collect()),
        label: signature.label,
        documentation: documentation.map(Documentation::String),
        active_parameter: None,
    };
    Some(SignatureHelp {
        signatures: vec![information],
        active_signature: Some(0),
        active_parameter: Some(ActiveParameter::Int(active)),
    })
}

/// The signature of what `word` names, and its documentation.
fn callee(snapshot: &Snapshot, word: Word) -> Option<(Signature, Option<String>)> {
    if word.kind != WordKind::Name {
        return None;
    }
    let Some((entity, _)) = Entity::at(snapshot, word.span.start) else {
        // A built-in enters the index only with its first whole call.
        let builtin = BUILTINS.iter().find(|it| word.is(it.name))?;
        return Some((
            Signature::of_builtin(builtin)?,
            Some(builtin.documentation.to_owned()),
        ));
    };
    Some(match entity.meaning {
        Meaning::Declared(id) => {
            let definition = &snapshot.index().definitions[id];
            (
                Signature::of(snapshot, definition)?,
                hover::documentation(snapshot, definition),
            )
        }
        Meaning::Macro(it) => (
            Signature::new(&entity.spelling, &it.parameters(snapshot)?, str::to_owned),
            None,
        ),
    })
}

impl Signature {
    /// For a function, or a pointer to one.
    pub fn of(snapshot: &Snapshot, definition: &Definition) -> Option<Signature> {
        if let Kind::Builtin(builtin) = definition.kind {
            return Signature::of_builtin(builtin.about());
        }
        let (types, interner) = (snapshot.analysis.types(), &snapshot.interner);
        let signature = types.signature(types.pointee(definition.ty).unwrap_or(definition.ty))?;
        let mut parameters = Vec::new();
        for (number, &ty) in signature.parameters.iter().enumerate() {
            let name = definition.parameters.get(number).copied().flatten();
            parameters.push(hover::variable(
                snapshot,
                ty,
                name.map_or("", |it| interner.name(it)),
            ));
        }
        parameters.extend(signature.is_variadic.then(|| "...".to_owned()));
        let declare = |call: &str| types.declaration(signature.result, call, interner);
        Some(Signature::new(
            interner.name(definition.name),
            &parameters,
            declare,
        ))
    }

    fn of_builtin(builtin: &BuiltinFunction) -> Option<Signature> {
        let label = builtin.declaration;
        // None has more than one parameter.
        let parameter = Some(label.find('(')? + 1..label.len() - 1).filter(|it| !it.is_empty());
        Some(Signature {
            label: label.to_owned(),
            parameters: parameter.into_iter().collect(),
        })
    }

    /// `declare` puts the result's type around `name(parameters)`.
    fn new(name: &str, parameters: &[String], declare: impl Fn(&str) -> String) -> Signature {
        const SEPARATOR: &str = ", ";
        let call = format!("{name}({})", parameters.join(SEPARATOR));
        let label = declare(&call);
        let mut next = label.find(&call).unwrap_or(0) + name.len() + 1;
        let place = |parameter: &String| {
            let start = next;
            next += parameter.len() + SEPARATOR.len();
            start..start + parameter.len()
        };
        Signature {
            parameters: parameters.iter().map(place).collect(),
            label,
        }
    }

    /// Every client can find a parameter by its text, but that fails in `int f(int, int)`.
    fn point_at(&self, parameter: &Range<usize>, client: Client) -> ParameterInformationLabel {
        let text = &self.label[parameter.clone()];
        let units = |bytes| client.encoding.length(&self.label.as_bytes()[..bytes]);
        match self.label.find(text) == Some(parameter.start) || !client.label_offsets {
            true => ParameterInformationLabel::String(text.to_owned()),
            false => {
                ParameterInformationLabel::Tuple((units(parameter.start), units(parameter.end)))
            }
        }
    }
}
