//! The JSON of `coterie detect --json`, and of stored results.

use std::io;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use serde::Serialize;

use crate::analysis::Report;
use crate::error::{Error, Result};

impl Report {
    /// The whole result, on one line.
    pub fn to_json(&self) -> String {
        String::from_utf8(to_json(self)).expect("JSON is text") + "\n"
    }
}

pub(crate) fn to_json(value: &impl Serialize) -> Vec<u8> {
    to_json_unless(&AtomicBool::new(false), value).expect("our JSON has only strings as keys")
}

/// Stops once `cancelled` is set, since the JSON of a million nodes takes a second to write.
pub(crate) fn to_json_unless(cancelled: &AtomicBool, value: &impl Serialize) -> Result<Vec<u8>> {
    let mut writer = Cancellable { cancelled, bytes: Vec::new() };
    serde_json::to_writer(&mut writer, value).map(|()| writer.bytes).or(Err(Error::Cancelled))
}

struct Cancellable<'a> {
    cancelled: &'a AtomicBool,
    bytes: Vec<u8>,
}

impl io::Write for Cancellable<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.write_all(bytes).map(|()| bytes.len())
    }

    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.bytes.extend_from_slice(bytes);
        if self.cancelled.load(Relaxed) { Err(io::ErrorKind::Other.into()) } else { Ok(()) }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn writing_stops_only_if_it_is_cancelled() {
        assert_eq!(to_json(&["a", "b"]), br#"["a","b"]"#);
        assert_eq!(to_json_unless(&AtomicBool::new(true), &["a", "b"]), Err(Error::Cancelled));
    }
}
