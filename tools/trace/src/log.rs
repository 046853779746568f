//! The trace while it grows. Its steps have the numbers of the whole run.

use crate::format::{Call, Change, Chunk, Gap, Object, Step};

#[derive(Default)]
pub(crate) struct Log {
    pub steps: Vec<Step>,
    /// In the order of their ids, like the objects.
    pub calls: Vec<Call>,
    pub objects: Vec<Object>,
    pub changes: Vec<Change>,
    pub console: Vec<Chunk<Vec<u8>>>,
    /// The sum of the lengths of the chunks.
    pub console_bytes: usize,
    pub gap: Option<Gap>,
    /// How many of the changes are the outcome of the gap.
    pub outcome: usize,
    /// How many calls and objects the last cut has left.
    pub survivors: u32,
    /// After a return: the caller's line. It becomes a step only if the rest of it does something.
    pub resumption: Option<Step>,
    calls_made: u32,
    objects_made: u32,
}

impl Log {
    /// The number of the next step, which is the first that can show what happens now.
    pub fn now(&self) -> u32 {
        self.steps.len() as u32 + self.gap.map_or(0, |gap| gap.steps)
    }

    /// The same, for something that the running line does.
    pub fn act(&mut self) -> u32 {
        self.steps.extend(self.resumption.take());
        self.now()
    }

    pub fn add_step(&mut self, step: Step) {
        self.resumption = None;
        self.steps.push(step);
    }

    pub fn add_call(&mut self, function: u32, parent: Option<u32>, depth: u32) -> u32 {
        let (id, start) = (self.calls_made, self.act());
        self.calls_made += 1;
        self.calls.push(Call {
            id,
            function,
            parent,
            depth,
            start,
            end: None,
        });
        id
    }

    pub fn add_object(&mut self, declaration: u32, call: Option<u32>) -> u32 {
        let (id, born) = (self.objects_made, self.now());
        self.objects_made += 1;
        self.objects.push(Object {
            id,
            declaration,
            call,
            born,
            died: None,
            typed: 0,
        });
        id
    }

    pub fn add_text(&mut self, stream: u8, text: &[u8]) {
        let step = self.act();
        self.console_bytes += text.len();
        match self.console.last_mut() {
            Some(last) if (last.step, last.stream) == (step, stream) => last.text.extend(text),
            _ => self.console.push(Chunk {
                step,
                stream,
                text: text.to_vec(),
            }),
        }
    }

    pub fn end_call(&mut self, id: u32) {
        if let Some(index) = find(&self.calls, id, |call| call.id) {
            self.calls[index].end = Some(self.now());
        }
    }

    pub fn end_object(&mut self, id: u32) {
        let now = self.now();
        if let Some(object) = self.object(id) {
            object.died = Some(now);
        }
    }

    /// `None` if it has been cut out.
    pub fn object(&mut self, id: u32) -> Option<&mut Object> {
        find(&self.objects, id, |object| object.id).map(|index| &mut self.objects[index])
    }
}

/// The index of a row. Rows are only ever cut from the middle, so a young one is found at once.
pub(crate) fn find<T>(rows: &[T], id: u32, id_of: impl Fn(&T) -> u32) -> Option<usize> {
    let from_end = id_of(rows.last()?).checked_sub(id)? as usize;
    let guesses = [(rows.len() - 1).saturating_sub(from_end), id as usize];
    let is_right = |&index: &usize| rows.get(index).is_some_and(|row| id_of(row) == id);
    (guesses.into_iter().find(is_right)).or_else(|| rows.binary_search_by_key(&id, &id_of).ok())
}
