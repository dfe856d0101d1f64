//! What every reader of files shares.

use std::fmt;

/// Why some input could not be read, in words for the person who gave it.
#[derive(Clone, Debug, PartialEq)]
pub struct ReadError(pub String);

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for ReadError {}

impl From<hedgeplan_core::scenario::Faults> for ReadError {
    fn from(faults: hedgeplan_core::scenario::Faults) -> Self {
        Self(faults.to_string())
    }
}

/// The largest file read, in bytes.
pub const LARGEST_FILE: usize = 64 << 20;

/// Refuses a file by its size alone, before it is read.
pub fn check_file_size(bytes: u64) -> Result<(), ReadError> {
    if bytes > LARGEST_FILE as u64 {
        return Err(ReadError(format!("the file is larger than the limit of {} MB", LARGEST_FILE >> 20)));
    }
    Ok(())
}
