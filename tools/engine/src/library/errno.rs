//! The numbers of errors, which are those of Linux on every system, and their texts.

use std::io::{self, ErrorKind};

use crate::call::{Call, Outcome};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Errno(pub i32);

pub(super) const EBADF: Errno = Errno(9);
pub(super) const ENOMEM: Errno = Errno(12);
pub(super) const EINVAL: Errno = Errno(22);
pub(super) const EMFILE: Errno = Errno(24);
pub(super) const ESPIPE: Errno = Errno(29);
pub(super) const EPIPE: Errno = Errno(32);
pub(super) const EDOM: Errno = Errno(33);
pub(super) const ERANGE: Errno = Errno(34);
pub(super) const EOVERFLOW: Errno = Errno(75);
pub(super) const EILSEQ: Errno = Errno(84);
/// No program sees this one: the host has no input yet.
pub(super) const EAGAIN: Errno = Errno(11);

/// What most functions give when they fail, and also `EOF`.
pub(super) const FAILED: u64 = u64::MAX;

impl From<io::Error> for Errno {
    fn from(error: io::Error) -> Errno {
        match error.kind() {
            ErrorKind::NotFound => Errno(2),
            ErrorKind::WouldBlock => EAGAIN,
            ErrorKind::OutOfMemory => ENOMEM,
            ErrorKind::PermissionDenied => Errno(13),
            ErrorKind::AlreadyExists => Errno(17),
            ErrorKind::CrossesDevices => Errno(18),
            ErrorKind::NotADirectory => Errno(20),
            ErrorKind::IsADirectory => Errno(21),
            ErrorKind::InvalidInput => EINVAL,
            ErrorKind::FileTooLarge => Errno(27),
            ErrorKind::StorageFull => Errno(28),
            ErrorKind::NotSeekable => ESPIPE,
            ErrorKind::ReadOnlyFilesystem => Errno(30),
            ErrorKind::BrokenPipe => EPIPE,
            ErrorKind::InvalidFilename => Errno(36),
            ErrorKind::DirectoryNotEmpty => Errno(39),
            _ => Errno(5),
        }
    }
}

impl Errno {
    pub fn text(self) -> String {
        let known = TEXTS.split('|').nth(self.0 as usize);
        match known.filter(|text| !text.is_empty()) {
            Some(text) => text.to_owned(),
            None => format!("Unknown error {}", self.0),
        }
    }
}

impl Call<'_> {
    pub(super) fn errno(&self) -> Errno {
        Errno(self.memory.read(self.state.errno, 4) as i32)
    }

    pub(super) fn set_errno(&mut self, error: Errno) {
        self.memory.store(self.state.errno, 4, error.0 as u64);
    }

    /// Sets `errno`, and gives the function's result for a failure.
    pub(super) fn fail(&mut self, error: Errno, result: u64) -> Outcome {
        self.set_errno(error);
        Ok(result)
    }

    /// The number, or else -1.
    pub(super) fn status(&mut self, result: Result<u64, impl Into<Errno>>) -> Outcome {
        result.or_else(|error| self.fail(error.into(), FAILED))
    }
}

/// What `strerror` gives in the GNU library, from 0 on.
const TEXTS: &str = "\
    Success|Operation not permitted|No such file or directory|No such process|\
    Interrupted system call|Input/output error|No such device or address|Argument list too long|\
    Exec format error|Bad file descriptor|No child processes|Resource temporarily unavailable|\
    Cannot allocate memory|Permission denied|Bad address|Block device required|\
    Device or resource busy|File exists|Invalid cross-device link|No such device|Not a directory|\
    Is a directory|Invalid argument|Too many open files in system|Too many open files|\
    Inappropriate ioctl for device|Text file busy|File too large|No space left on device|\
    Illegal seek|Read-only file system|Too many links|Broken pipe|\
    Numerical argument out of domain|Numerical result out of range|Resource deadlock avoided|\
    File name too long|No locks available|Function not implemented|Directory not empty|\
    Too many levels of symbolic links||No message of desired type|Identifier removed|\
    Channel number out of range|Level 2 not synchronized|Level 3 halted|Level 3 reset|\
    Link number out of range|Protocol driver not attached|No CSI structure available|\
    Level 2 halted|Invalid exchange|Invalid request descriptor|Exchange full|No anode|\
    Invalid request code|Invalid slot||Bad font file format|Device not a stream|No data available|\
    Timer expired|Out of streams resources|Machine is not on the network|Package not installed|\
    Object is remote|Link has been severed|Advertise error|Srmount error|\
    Communication error on send|Protocol error|Multihop attempted|RFS specific error|Bad message|\
    Value too large for defined data type|Name not unique on network|File descriptor in bad state|\
    Remote address changed|Can not access a needed shared library|\
    Accessing a corrupted shared library|.lib section in a.out corrupted|\
    Attempting to link in too many shared libraries|Cannot exec a shared library directly|\
    Invalid or incomplete multibyte or wide character|Interrupted system call should be restarted|\
    Streams pipe error|Too many users|Socket operation on non-socket|Destination address required|\
    Message too long|Protocol wrong type for socket|Protocol not available|Protocol not supported|\
    Socket type not supported|Operation not supported|Protocol family not supported|\
    Address family not supported by protocol|Address already in use|\
    Cannot assign requested address|Network is down|Network is unreachable|\
    Network dropped connection on reset|Software caused connection abort|Connection reset by peer|\
    No buffer space available|Transport endpoint is already connected|\
    Transport endpoint is not connected|Cannot send after transport endpoint shutdown|\
    Too many references: cannot splice|Connection timed out|Connection refused|Host is down|\
    No route to host|Operation already in progress|Operation now in progress|Stale file handle|\
    Structure needs cleaning|Not a XENIX named type file|No XENIX semaphores available|\
    Is a named type file|Remote I/O error|Disk quota exceeded|No medium found|Wrong medium type|\
    Operation canceled|Required key not available|Key has expired|Key has been revoked|\
    Key was rejected by service|Owner died|State not recoverable|\
    Operation not possible due to RF-kill|Memory page has hardware error";
