//! The numbers that stand for open files, and the functions of POSIX that take them.

use std::io::{ErrorKind, SeekFrom};

use atomc_contract::report::Misuse;

use super::stream::BLOCK;
use crate::call::{Call, Outcome, Stop};
use crate::library::errno::{EAGAIN, EBADF, EINVAL, EMFILE, EPIPE, ESPIPE, Errno, FAILED};
use crate::library::{Channel, File, Function, Host, OpenMode};

const MOST_DESCRIPTORS: usize = 1024;
const SIGPIPE: i32 = 13;

pub(super) fn find(name: &str) -> Option<Function> {
    Some(match name {
        "open" => |call| open(call, call.int(1)),
        "creat" => |call| open(call, 0o1101),
        "read" => read,
        "write" => |call| {
            let (address, size) = (call.readable(call.pointer(1), call.word(2))?, call.word(2));
            let bytes = call.memory.bytes(address, size as u32).to_vec();
            write_descriptor(call, &bytes)
        },
        "close" => |call| {
            let descriptor = call.int(0);
            let result = call.state.files.devices.close(descriptor);
            call.status(result.map(|()| 0))
        },
        "lseek" => |call| {
            let (descriptor, to) = (call.int(0), target(call));
            let result = to.and_then(|to| call.state.files.devices.seek(descriptor, to, call.host));
            call.status(result)
        },
        "isatty" => |call| {
            Ok(call
                .state
                .files
                .devices
                .is_terminal(call.int(0), call.host)
                .into())
        },
        _ => return None,
    })
}

enum Device {
    Input,
    Output(Channel),
    File(Box<dyn File>, OpenMode),
}

pub(super) struct Devices {
    open: Vec<Option<Device>>,
    /// How far the host's standard input has been read.
    pub input_position: u64,
    /// How much the host's standard output has been given.
    pub output_position: u64,
}

impl Devices {
    pub fn new() -> Devices {
        let [output, errors] = [Channel::Output, Channel::Errors].map(Device::Output);
        let open = vec![Some(Device::Input), Some(output), Some(errors)];
        Devices {
            open,
            input_position: 0,
            output_position: 0,
        }
    }

    pub fn open(&mut self, path: &[u8], mode: OpenMode, host: &mut dyn Host) -> Result<i32, Errno> {
        match path {
            b"/dev/stdin" => self.add(Device::Input),
            b"/dev/stdout" => self.add(Device::Output(Channel::Output)),
            b"/dev/stderr" => self.add(Device::Output(Channel::Errors)),
            b"/dev/null" => self.add_file(Box::new(std::io::empty()), mode),
            _ => self.add_file(host.open(path, mode)?, mode),
        }
    }

    pub fn add_file(&mut self, mut file: Box<dyn File>, mode: OpenMode) -> Result<i32, Errno> {
        if mode.appends && !mode.reads {
            _ = file.seek(SeekFrom::End(0));
        }
        self.add(Device::File(file, mode))
    }

    fn add(&mut self, device: Device) -> Result<i32, Errno> {
        let index = self.open.iter().take_while(|it| it.is_some()).count();
        match self.open.get_mut(index) {
            Some(free) => *free = Some(device),
            None if index < MOST_DESCRIPTORS => self.open.push(Some(device)),
            None => return Err(EMFILE),
        }
        Ok(index as i32)
    }

    pub fn close(&mut self, descriptor: i32) -> Result<(), Errno> {
        let device = self
            .open
            .get_mut(descriptor as usize)
            .and_then(Option::take);
        device.map(drop).ok_or(EBADF)
    }

    fn get(&self, descriptor: i32) -> Option<&Device> {
        self.open.get(descriptor as usize)?.as_ref()
    }

    fn get_mut(&mut self, descriptor: i32) -> Option<&mut Device> {
        self.open.get_mut(descriptor as usize)?.as_mut()
    }

    pub fn is_open(&self, descriptor: i32) -> bool {
        self.get(descriptor).is_some()
    }

    pub fn is_input(&self, descriptor: i32) -> bool {
        matches!(self.get(descriptor), Some(Device::Input))
    }

    pub fn is_output(&self, descriptor: i32) -> bool {
        matches!(self.get(descriptor), Some(Device::Output(_)))
    }

    pub fn appends(&self, descriptor: i32) -> bool {
        matches!(self.get(descriptor), Some(Device::File(_, mode)) if mode.appends)
    }

    pub fn is_terminal(&self, descriptor: i32, host: &dyn Host) -> bool {
        match self.get(descriptor) {
            Some(Device::Input) => host.is_terminal(0),
            Some(Device::Output(Channel::Output)) => host.is_terminal(1),
            Some(Device::Output(Channel::Errors)) => host.is_terminal(2),
            _ => false,
        }
    }

    pub fn read(
        &mut self,
        descriptor: i32,
        buffer: &mut [u8],
        host: &mut dyn Host,
    ) -> Result<usize, Errno> {
        match self.get_mut(descriptor) {
            Some(Device::File(file, mode)) if mode.reads => Ok(file.read(buffer)?),
            Some(Device::Input) => match host.read_input(buffer) {
                Err(error) if error.kind() == ErrorKind::Interrupted => Err(EAGAIN),
                result => Ok(result.inspect(|&count| self.input_position += count as u64)?),
            },
            _ => Err(EBADF),
        }
    }

    pub fn write(
        &mut self,
        descriptor: i32,
        bytes: &[u8],
        host: &mut dyn Host,
    ) -> Result<(), Errno> {
        match self.get_mut(descriptor) {
            Some(&mut Device::Output(channel)) => {
                if matches!(channel, Channel::Output) {
                    self.output_position += bytes.len() as u64;
                }
                Ok(host.write_output(channel, bytes)?)
            }
            Some(Device::File(file, mode)) if mode.writes => {
                if mode.appends {
                    _ = file.seek(SeekFrom::End(0));
                }
                Ok(file.write_all(bytes)?)
            }
            _ => Err(EBADF),
        }
    }

    pub fn seek(
        &mut self,
        descriptor: i32,
        to: SeekFrom,
        host: &mut dyn Host,
    ) -> Result<u64, Errno> {
        match self.get_mut(descriptor).ok_or(EBADF)? {
            Device::File(file, _) => Ok(file.seek(to)?),
            Device::Input => Ok(host
                .seek_input(to)
                .inspect(|&it| self.input_position = it)?),
            Device::Output(_) => Err(ESPIPE),
        }
    }
}

/// The offset and the origin that `fseek` and `lseek` take.
pub(super) fn target(call: &Call) -> Result<SeekFrom, Errno> {
    match (call.word(1) as i64, call.int(2)) {
        (offset @ 0.., 0) => Ok(SeekFrom::Start(offset as u64)),
        (offset, 1) => Ok(SeekFrom::Current(offset)),
        (offset, 2) => Ok(SeekFrom::End(offset)),
        _ => Err(EINVAL),
    }
}

/// A write has failed. If nobody reads the output any more, that ends the program.
pub(super) fn write_failed(call: &mut Call, error: Errno) -> Outcome {
    match error {
        EPIPE => Err(Stop::Signal(SIGPIPE)),
        _ => call.fail(error, FAILED),
    }
}

fn open(call: &mut Call, flags: i32) -> Outcome {
    let mode = OpenMode {
        reads: flags & 3 != 1,
        writes: flags & 3 != 0,
        creates: flags & 0o100 != 0,
        is_exclusive: flags & 0o200 != 0,
        truncates: flags & 0o1000 != 0,
        appends: flags & 0o2000 != 0,
    };
    let path = call.text(0)?;
    let result = call.state.files.devices.open(&path, mode, call.host);
    call.status(result.map(|it| it as u64))
}

fn read(call: &mut Call) -> Outcome {
    let (descriptor, buffer, size) = (call.int(0), call.pointer(1), call.word(2));
    if size > call.memory.writable(buffer.pointer).into() {
        return Err(buffer.misuse(Misuse::WrongCapacity(size)));
    }
    let is_input = call.state.files.devices.is_input(descriptor);
    let mut bytes = vec![
        0;
        if is_input {
            (size as usize).min(16 * BLOCK)
        } else {
            size as usize
        }
    ];
    match call
        .state
        .files
        .devices
        .read(descriptor, &mut bytes, call.host)
    {
        Ok(count) => call
            .store_all(buffer, &bytes[..count])
            .map(|()| count as u64),
        Err(EAGAIN) => Err(Stop::Input),
        Err(error) => call.fail(error, FAILED),
    }
}

/// Writes to the descriptor that is the first argument.
pub(in crate::library) fn write_descriptor(call: &mut Call, bytes: &[u8]) -> Outcome {
    let descriptor = call.int(0);
    match call.state.files.devices.write(descriptor, bytes, call.host) {
        Ok(()) => Ok(bytes.len() as u64),
        Err(error) => write_failed(call, error),
    }
}
