//! `<time.h>`, and the functions of POSIX that tell the time or wait.

mod calendar;
mod text;

use std::ops::Range;
use std::time::Duration;

use atomc_contract::date::{FIELDS, fields_needed_by};
use atomc_contract::report::Misuse;

use self::calendar::Date;
use super::Function;
use super::argument::Character;
use super::errno::{EINVAL, EOVERFLOW, FAILED};
use crate::call::{Argument, Call, Outcome};
use crate::memory::Pointer;

/// The size of a `struct tm`, and where its last two fields are.
const DATE_SIZE: u64 = 56;
const OFFSET_FIELD: u32 = 40;

pub(super) fn find(name: &str) -> Option<Function> {
    Some(match name {
        "time" => |call| {
            let seconds = call.host.now().as_secs();
            call.store_unless_null(call.pointer(0), 8, seconds)
                .map(|()| seconds)
        },
        "clock" => |call| Ok(call.host.processor_time().as_micros() as u64),
        "difftime" => |call| {
            Ok(
                ((i128::from(call.word(0) as i64) - i128::from(call.word(1) as i64)) as f64)
                    .to_bits(),
            )
        },
        "timespec_get" => |call| match call.int(1) {
            1 => store_time(call, 0, Clock::Wall, 1).map(|_| 1),
            _ => Ok(0),
        },
        "gettimeofday" => |call| store_time(call, 0, Clock::Wall, 1000),
        "clock_gettime" => |call| match call.int(0) {
            2 | 3 => store_time(call, 1, Clock::Processor, 1),
            _ => store_time(call, 1, Clock::Wall, 1),
        },
        "sleep" => |call| sleep(call, Duration::from_secs((call.word(0) as u32).into())),
        "usleep" => |call| sleep(call, Duration::from_micros((call.word(0) as u32).into())),
        "nanosleep" => nanosleep,
        "gmtime" => |call| split(call, false, None),
        "localtime" => |call| split(call, true, None),
        "gmtime_r" => |call| split(call, false, Some(call.pointer(1))),
        "localtime_r" => |call| split(call, true, Some(call.pointer(1))),
        "mktime" => mktime,
        "asctime" => |call| asctime(call, load(call, call.pointer(0), Some(0..7))?),
        "ctime" => |call| match date_at(call, call.load(call.pointer(0), 8)? as i64, true) {
            Some(date) => asctime(call, date),
            None => call.fail(EOVERFLOW, 0),
        },
        "strftime" => strftime::<u8>,
        "wcsftime" => strftime::<u32>,
        _ => return None,
    })
}

enum Clock {
    Wall,
    Processor,
}

/// Stores seconds, and a fraction in units of so many nanoseconds.
fn store_time(call: &mut Call, position: usize, clock: Clock, unit: u32) -> Outcome {
    let time = match clock {
        Clock::Wall => call.host.now(),
        Clock::Processor => call.host.processor_time(),
    };
    let words = [time.as_secs(), (time.subsec_nanos() / unit).into()].map(u64::to_le_bytes);
    call.store_all(call.pointer(position), words.as_flattened())
        .map(|()| 0)
}

fn sleep(call: &mut Call, duration: Duration) -> Outcome {
    call.host.sleep(duration);
    Ok(0)
}

fn nanosleep(call: &mut Call) -> Outcome {
    let (wanted, remaining) = (call.pointer(0), call.pointer(1));
    let address = call.readable(wanted, 16)?;
    if !call.memory.is_set(address, 16) {
        return Err(wanted.misuse(Misuse::Unset));
    }
    if !remaining.pointer.is_null() {
        call.memory.mark_set(call.writable(remaining, 16)?, 16);
    }
    match [address, address + 8].map(|it| call.memory.read(it, 8) as i64) {
        [seconds @ (0..), fraction @ 0..1_000_000_000] => {
            sleep(call, Duration::new(seconds as u64, fraction as u32))
        }
        _ => call.fail(EINVAL, FAILED),
    }
}

/// The host's zone holds, unless the program asks for UTC.
fn utc_offset(call: &Call, moment: i64) -> i64 {
    match call.environment_variable(b"TZ").as_deref() {
        Some(b"" | b"UTC" | b"UTC0" | b"GMT" | b"GMT0") => 0,
        _ => call.host.utc_offset(moment).into(),
    }
}

/// In summer, a clock is further ahead than at some other time of the year.
fn winter_offset(call: &Call, moment: i64) -> i64 {
    let seasons = (0..4).map(|season| moment.saturating_add(season * 91 * calendar::DAY));
    seasons.map(|it| utc_offset(call, it)).min().unwrap_or(0)
}

fn date_at(call: &Call, moment: i64, is_local: bool) -> Option<Date> {
    let offset = if is_local {
        utc_offset(call, moment)
    } else {
        0
    };
    let mut date = Date::at(moment, offset)?;
    date.is_summer = (is_local && offset > winter_offset(call, moment)).into();
    date.zone = match (offset / 3600, offset.abs() / 60 % 60) {
        (0, 0) if is_local => "UTC".into(),
        (0, 0) => "GMT".into(),
        (hours, 0) => format!("{hours:+03}").into(),
        (hours, minutes) => format!("{hours:+03}{minutes:02}").into(),
    };
    Some(date)
}

/// A date that is only partly set is no fault, so long as the needed ones of its fields are.
fn load(
    call: &Call,
    date: Argument,
    needed: impl IntoIterator<Item = Range<usize>>,
) -> Outcome<Date> {
    let start = call.readable(date, DATE_SIZE)?;
    let address = |index: usize| start + 4 * index as u32;
    if let Some(index) = needed
        .into_iter()
        .flatten()
        .find(|&it| !call.memory.is_set(address(it), 4))
    {
        return Err(date.misuse(Misuse::UnsetField(FIELDS[index])));
    }
    let fields = std::array::from_fn(|index| (call.memory.read(address(index), 4) as i32).into());
    let offset = call.memory.read(start + OFFSET_FIELD, 8) as i32;
    // A program that fills in a date seldom sets the zone.
    let name = call.load(date.skip::<u8>(OFFSET_FIELD + 8), 8).map(Pointer);
    let zone = name.and_then(|pointer| call.text_at(Argument { pointer, ..date }, 64));
    Ok(Date::from_fields(
        fields,
        offset.into(),
        zone.unwrap_or_else(|_| "UTC".into()),
    ))
}

fn bytes_of(call: &mut Call, date: &Date) -> Vec<u8> {
    let fields = date
        .fields()
        .into_iter()
        .chain([0])
        .flat_map(|it| (it as i32).to_le_bytes());
    let words = [date.offset as u64, call.constant_string(&date.zone)];
    fields
        .chain(words.into_iter().flat_map(u64::to_le_bytes))
        .collect()
}

fn split(call: &mut Call, is_local: bool, result: Option<Argument>) -> Outcome {
    let Some(date) = date_at(call, call.load(call.pointer(0), 8)? as i64, is_local) else {
        return call.fail(EOVERFLOW, 0);
    };
    let bytes = bytes_of(call, &date);
    match result {
        Some(result) => call.store_all(result, &bytes).map(|()| result.pointer.0),
        None => Ok(call.lend(b"tm", &bytes)),
    }
}

/// It works out the days of the week and of the year itself.
fn mktime(call: &mut Call) -> Outcome {
    let date = load(call, call.pointer(0), [0..6, 8..9])?;
    let local = date.local_seconds();
    let moment = local
        - match date.is_summer {
            ..0 => utc_offset(call, local - utc_offset(call, local)),
            0 => winter_offset(call, local),
            1.. => winter_offset(call, local) + 3600,
        };
    let Some(normal) = date_at(call, moment, true) else {
        return call.fail(EOVERFLOW, FAILED);
    };
    let bytes = bytes_of(call, &normal);
    call.store_all(call.pointer(0), &bytes)
        .map(|()| moment as u64)
}

fn asctime(call: &mut Call, date: Date) -> Outcome {
    Ok(call.lend(b"asctime", text::standard(&date).as_bytes()))
}

fn strftime<C: Character>(call: &mut Call) -> Outcome {
    let (count, format) = (call.word(1), call.text::<C>(2)?);
    let date = load(call, call.pointer(3), fields_needed_by(&format))?;
    let mut text = text::formatted(&format, &date);
    let length = text.len() as u64;
    text.push(0.into());
    call.fill_buffer(call.pointer(0), count, &text)?;
    Ok(if length < count { length } else { 0 })
}
