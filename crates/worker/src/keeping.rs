//! Results as bytes to keep. Postcard would misread another build's, so they are marked with this one's checksum.

use crate::message::{BUILD, pack, unpack};
use serde::Serialize;
use serde::de::DeserializeOwned;

pub fn pack_for_this_build(value: &impl Serialize) -> Vec<u8> {
    [BUILD.as_bytes(), &pack(value)].concat()
}

pub fn unpack_if_this_build<T: DeserializeOwned>(bytes: &[u8]) -> Option<T> {
    unpack(bytes.strip_prefix(BUILD.as_bytes())?).ok()
}
