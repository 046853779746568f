//! Cuts the middle out of a long run, so that its trace has a bounded size.
//!
//! The *head* and the *tail* keep all their steps. Of the *gap* between them, only its outcome
//! stays: the calls and objects that outlive it, and the last change of each cell.

use std::ops::RangeInclusive;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::cells::text;
use crate::format::{Call, Change, Gap, Value};
use crate::log::{Log, find};

/// For the head and for the tail, which end sooner if their steps do much.
const MOST_CHANGES: usize = 1_500_000;
const MOST_CONSOLE_BYTES: usize = 4 << 20;
/// Of the heap blocks that were made in the gap, the newest stay, up to this many rows.
const MOST_ROWS_OF_BLOCKS: usize = 300_000;
/// Of the calls that began in the gap and only wait after it, the newest stay.
const MOST_WAITING_CALLS: usize = 1000;

impl Log {
    /// How full the log is. At 2, it has room for just a head and a tail.
    pub fn fullness(&self, kept_steps: u32) -> usize {
        let half = (kept_steps as usize).div_ceil(2);
        let before_last = |count: usize, most| count.saturating_sub(1) / most;
        before_last(self.steps.len(), half)
            .max(before_last(
                self.changes.len().saturating_sub(self.outcome),
                MOST_CHANGES,
            ))
            .max(before_last(self.console_bytes, MOST_CONSOLE_BYTES))
    }

    /// A cut visits all that survives it, so with many survivors it waits for more steps.
    pub fn needs_cut(&self, kept_steps: u32) -> bool {
        self.fullness(kept_steps.max(self.survivors)) > 2
    }

    /// Widens the gap, until the tail is as short as it should be.
    pub fn cut(&mut self, kept_steps: u32) {
        let half = kept_steps.div_ceil(2);
        let (before, cut) = self
            .gap
            .map_or_else(|| (self.end_of_head(half), 0), |it| (it.before, it.steps));
        let tail = self.start_of_tail(half);
        if tail <= before + cut {
            return;
        }
        self.gap = Some(Gap {
            before,
            steps: tail - before,
        });
        self.steps.drain(before as usize..(tail - cut) as usize);

        // What has these numbers is first seen at the start of the tail.
        let gap = before..=tail;
        self.console
            .retain(|chunk| !gap.contains(&chunk.step) || chunk.step == before);
        self.console_bytes = self.console.iter().map(|chunk| chunk.text.len()).sum();
        self.cut_changes_and_objects(&gap);
        let mut is_needed =
            FxHashSet::from_iter(self.steps[before as usize..].iter().map(|it| it.call));
        for call in self.calls.iter().rev() {
            if is_needed.contains(&call.id) {
                is_needed.extend(call.parent);
            }
        }
        self.calls
            .retain(|call| call.start < before || is_needed.contains(&call.id));
        self.survivors = (self.calls.len() + self.objects.len()) as u32;
    }

    fn end_of_head(&self, steps: u32) -> u32 {
        let by_changes = self.changes.get(MOST_CHANGES).map(|change| change.step);
        let by_console = step_of_excess(self.console.iter().map(|it| (it.step, it.text.len())));
        by_changes
            .into_iter()
            .chain(by_console)
            .fold(steps, u32::min)
            .max(1)
    }

    fn start_of_tail(&self, steps: u32) -> u32 {
        let by_changes = self
            .changes
            .iter()
            .rev()
            .nth(MOST_CHANGES)
            .map(|it| it.step);
        let by_console =
            step_of_excess(self.console.iter().rev().map(|it| (it.step, it.text.len())));
        let by_steps = self.now().saturating_sub(steps);
        by_changes
            .into_iter()
            .chain(by_console)
            .fold(by_steps, u32::max)
            .min(self.now() - 1)
    }

    fn cut_changes_and_objects(&mut self, gap: &RangeInclusive<u32>) {
        let start = self.changes.partition_point(|it| it.step < *gap.start());
        let end = self.changes.partition_point(|it| it.step <= *gap.end());
        let tail = self.changes.split_off(end);
        let mut seen = FxHashSet::default();
        let newest_first = self.changes.drain(start..).rev();
        let mut last =
            Vec::from_iter(newest_first.filter(|it| seen.insert((it.object, it.cell, it.count))));
        last.reverse();

        let kept = self.objects_that_matter(gap, &last, &tail);
        self.objects
            .retain(|it| it.born < *gap.start() || kept.contains(&it.id));
        self.changes
            .extend(last.into_iter().filter(|it| kept.contains(&it.object)));
        self.outcome = self.changes.len() - start;
        self.changes.extend(tail);
    }

    /// Those that live after the gap, and the dead ones to which they still point.
    fn objects_that_matter(
        &self,
        gap: &RangeInclusive<u32>,
        last: &[Change],
        tail: &[Change],
    ) -> FxHashSet<u32> {
        let mut rows = FxHashMap::<u32, usize>::default();
        last.iter()
            .for_each(|change| *rows.entry(change.object).or_default() += 1);
        let (mut kept, mut rows_of_blocks) = (FxHashSet::default(), 0);
        for object in self.objects.iter().rev() {
            let is_alive = object.died.is_none_or(|died| died > *gap.end());
            let is_new_block = object.call.is_none() && gap.contains(&object.born);
            if is_alive && !(is_new_block && rows_of_blocks > MOST_ROWS_OF_BLOCKS) {
                kept.insert(object.id);
                rows_of_blocks +=
                    usize::from(is_new_block) * (1 + rows.get(&object.id).unwrap_or(&0));
            }
        }
        let is_dead = |&id: &u32| {
            find(&self.objects, id, |it| it.id)
                .is_some_and(|index| self.objects[index].died.is_some())
        };
        let pointed_to = last
            .iter()
            .chain(tail)
            .filter_map(|change| match change.value {
                Value::Pointer(target, _) if kept.contains(&change.object) => Some(target),
                _ => None,
            });
        let ghosts = Vec::from_iter(pointed_to.filter(is_dead));
        kept.extend(ghosts);
        kept
    }

    /// A runaway recursion leaves millions of calls. Until the run ends, any of them might go on.
    pub fn shorten_stack(&mut self) {
        let Some(Gap { before, .. }) = self.gap else {
            return;
        };
        let runs = FxHashSet::from_iter(self.steps[before as usize..].iter().map(|it| it.call));
        let waits = |call: &Call| call.start >= before && !runs.contains(&call.id);
        let count = self.calls.iter().filter(|it| waits(it)).count();
        // They are one stack, so the call after a dropped one is its callee.
        let (mut dropped, mut last) = (Vec::new(), None::<Call>);
        self.calls.retain_mut(|call| {
            if let Some(caller) = last.filter(|it| call.parent == Some(it.id)) {
                call.parent = caller.parent;
            }
            let is_dropped = waits(call) && dropped.len() + MOST_WAITING_CALLS < count;
            if is_dropped {
                dropped.push(call.id);
                last = Some(*call);
            }
            !is_dropped
        });
        self.objects
            .retain(|it| it.call.is_none_or(|id| dropped.binary_search(&id).is_err()));
    }

    /// Makes every id an index, and every step's number its index too.
    pub fn renumber(&mut self) {
        let Some(Gap { before, steps }) = self.gap else {
            return;
        };
        let step = |number: u32| number.saturating_sub(steps).max(before).min(number);
        let calls = Vec::from_iter(self.calls.iter().map(|it| it.id));
        let objects = Vec::from_iter(self.objects.iter().map(|it| it.id));
        let index = |ids: &[u32], id| find(ids, id, |&it| it).map(|index| index as u32);

        for row in &mut self.steps {
            row.call = index(&calls, row.call).expect("the call of a step is kept");
        }
        for row in &mut self.calls {
            row.parent = row.parent.and_then(|id| index(&calls, id));
            let is_cut = |number: u32| (before..before + steps).contains(&number);
            row.start = if is_cut(row.start) {
                before - 1
            } else {
                step(row.start)
            };
            row.end = row.end.map(step);
        }
        for row in &mut self.objects {
            row.call = row.call.and_then(|id| index(&calls, id));
            (row.born, row.died, row.typed) = (step(row.born), row.died.map(step), step(row.typed));
        }
        self.console
            .iter_mut()
            .for_each(|row| row.step = step(row.step));
        self.changes.retain_mut(|row| {
            if let Value::Pointer(target, offset) = row.value {
                let target = index(&objects, target);
                row.value =
                    target.map_or_else(|| text("not recorded"), |it| Value::Pointer(it, offset));
            }
            row.step = step(row.step);
            index(&objects, row.object)
                .inspect(|&it| row.object = it)
                .is_some()
        });
    }
}

/// The step of the first chunk that does not fit, from the steps and the lengths of the chunks.
fn step_of_excess(mut chunks: impl Iterator<Item = (u32, usize)>) -> Option<u32> {
    let mut total = 0;
    let excess = chunks.find(|&(_, length)| {
        total += length;
        total > MOST_CONSOLE_BYTES
    });
    excess.map(|(step, _)| step)
}
