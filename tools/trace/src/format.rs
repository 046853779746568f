//! What a trace is. `docs/stepping.md` describes its JSON, and `viewer/format.js` has the same types.
//!
//! A *step* is the moment before a line runs. Whatever has a step's number can be seen from that
//! step on, so it was the step before that did it.

use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

/// It changes when a reader of the old JSON would misread the new.
pub(crate) const VERSION: u32 = 1;

#[derive(Debug, Serialize)]
pub struct Trace {
    pub(crate) format: &'static str,
    pub(crate) version: u32,
    pub(crate) ending: Ending,
    pub(crate) gap: Option<Gap>,
    pub(crate) files: Vec<File>,
    pub(crate) functions: Vec<String>,
    pub(crate) types: Vec<Type>,
    pub(crate) declarations: Vec<Declaration>,
    #[serde(serialize_with = "steps")]
    pub(crate) steps: Vec<Step>,
    #[serde(serialize_with = "calls")]
    pub(crate) calls: Vec<Call>,
    #[serde(serialize_with = "objects")]
    pub(crate) objects: Vec<Object>,
    #[serde(serialize_with = "changes")]
    pub(crate) changes: Vec<Change>,
    #[serde(serialize_with = "console")]
    pub(crate) console: Vec<Chunk<String>>,
}

impl Trace {
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("every key is a string")
    }

    /// The report of the check that stopped the program.
    pub fn report(&self) -> Option<&str> {
        self.ending.report.as_deref()
    }

    /// `None` if the recorder stopped the program.
    pub fn status(&self) -> Option<i32> {
        self.ending.status
    }

    /// How many steps the program made, and how many of them the trace has left out.
    pub fn step_counts(&self) -> (usize, usize) {
        let left_out = self.gap.map_or(0, |gap| gap.steps as usize);
        (self.steps.len() + left_out, left_out)
    }
}

#[derive(Debug, Default, Serialize)]
pub(crate) struct Ending {
    pub status: Option<i32>,
    pub report: Option<String>,
}

/// So many `steps` have been left out just `before` this one.
#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Gap {
    pub before: u32,
    pub steps: u32,
}

#[derive(Debug, Serialize)]
pub(crate) struct File {
    pub name: String,
    pub lines: Vec<String>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Type {
    pub name: String,
    pub size: u32,
    pub cells: u32,
    #[serde(flatten)]
    pub shape: Shape,
}

#[derive(Clone, Debug, Serialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub(crate) enum Shape {
    Integer {
        signed: bool,
    },
    Character {
        signed: bool,
    },
    Boolean,
    Float,
    Enum {
        names: Vec<(String, i64)>,
    },
    Pointer {
        /// The size of what it points to, or 0 if that has none.
        reach: u32,
        #[serde(skip)]
        target: atomc_ir::debug::TypeId,
    },
    Array {
        element: u32,
        length: u32,
    },
    Struct {
        fields: Vec<Field>,
    },
    Union {
        fields: Vec<Field>,
    },
    /// Memory that the program has not given a type.
    Bytes,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Field {
    /// Empty for a struct or union that has no name.
    pub name: String,
    #[serde(rename = "type")]
    pub ty: u32,
    pub offset: u32,
    /// The number of its first cell.
    pub cell: u32,
    /// For a bit-field: how many bits after `offset` it starts, and how many it has.
    #[serde(skip)]
    pub bits: Option<(u8, u8)>,
}

/// What all the lives of one variable share.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
pub(crate) struct Declaration {
    pub name: String,
    pub role: Role,
    #[serde(rename = "type")]
    pub ty: u32,
    /// The function that a `static` local belongs to.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub function: Option<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Role {
    Global,
    Parameter,
    Local,
    /// What a call returned. It lives until the caller's line is done.
    Result,
    Heap,
    /// A string literal, or memory of the library's such as `argv`.
    Given,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Step {
    pub file: u32,
    pub line: u32,
    pub call: u32,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Call {
    /// While the trace grows, rows name each other by this. In the end it is the row's index.
    pub id: u32,
    pub function: u32,
    /// The nearest caller that is in the trace.
    pub parent: Option<u32>,
    pub depth: u32,
    pub start: u32,
    /// The step at which it returns, if it does. If either step is in the gap, it is another call's.
    pub end: Option<u32>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Object {
    /// As [`Call::id`].
    pub id: u32,
    pub declaration: u32,
    pub call: Option<u32>,
    pub born: u32,
    pub died: Option<u32>,
    /// For a heap block, the step from which its type is known.
    pub typed: u32,
}

/// `count` cells from `cell` on get one value. A cell is unset until its first change.
#[derive(Clone, Debug)]
pub(crate) struct Change {
    pub step: u32,
    pub object: u32,
    pub cell: u32,
    pub count: u32,
    pub value: Value,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(untagged)]
pub(crate) enum Value {
    Unset,
    /// One that JavaScript holds exactly. 0 is also a null pointer.
    Integer(i64),
    /// An object, and a number of bytes from its start.
    Pointer(u32, i32),
    /// A finite number.
    Real(f64),
    /// Anything else, as it is shown.
    Text(Box<str>),
}

#[derive(Clone, Debug)]
pub(crate) struct Chunk<T> {
    pub step: u32,
    /// 0 for input that the program has read, 1 for its output and 2 for its errors.
    pub stream: u8,
    pub text: T,
}

/// A long table is written as one array for each field, which is a third of the size, and which
/// a browser reads many times quicker.
macro_rules! as_columns {
    ($function:ident, $row:ty: $($field:ident),*) => {
        fn $function<S: Serializer>(rows: &[$row], serializer: S) -> Result<S::Ok, S::Error> {
            let mut columns = serializer.serialize_map(None)?;
            $(
                let column = Vec::from_iter(rows.iter().map(|row| &row.$field));
                columns.serialize_entry(stringify!($field), &column)?;
            )*
            columns.end()
        }
    };
}

as_columns!(steps, Step: file, line, call);
as_columns!(calls, Call: function, parent, depth, start, end);
as_columns!(objects, Object: declaration, call, born, died, typed);
as_columns!(changes, Change: step, object, cell, count, value);
as_columns!(console, Chunk<String>: step, stream, text);
