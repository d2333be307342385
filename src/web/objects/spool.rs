//! Requests as the log gives them, packed into a few bytes each and kept in a temporary file.

use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::sync::{Mutex, PoisonError};

use crate::common::error::{Error, Result};

const BLOCK_BYTES: usize = 1 << 20;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Logged {
    pub object: u32,
    pub size: Option<u64>,
    pub fetch_seconds: Option<f64>,
}

#[derive(Debug)]
enum Block {
    OnDisk {
        start: u64,
        bytes: usize,
    },
    /// Where no temporary file can be made.
    InMemory(Vec<u8>),
}

#[derive(Debug, Default)]
pub(super) struct Spool {
    /// The replays share it.
    file: Option<Mutex<File>>,
    full: Vec<Block>,
    last: Vec<u8>,
    pub len: usize,
    pub with_size: usize,
    pub with_fetch_time: usize,
    pub total_fetch_seconds: f64,
}

impl Spool {
    #[inline]
    pub fn push(&mut self, Logged { object, size, fetch_seconds }: Logged) -> Result<()> {
        let flags = u64::from(size.is_some()) << 1 | u64::from(fetch_seconds.is_some());
        put(&mut self.last, u64::from(object) << 2 | flags);
        if let Some(size) = size {
            put(&mut self.last, size);
            self.with_size += 1;
        }
        if let Some(seconds) = fetch_seconds {
            self.last.extend(seconds.to_le_bytes());
            self.with_fetch_time += 1;
            self.total_fetch_seconds += seconds;
        }
        self.len += 1;
        if self.last.len() >= BLOCK_BYTES { self.put_away().map_err(failed) } else { Ok(()) }
    }

    fn put_away(&mut self) -> io::Result<()> {
        if self.full.is_empty() {
            self.file = tempfile::tempfile().ok().map(Mutex::new);
        }
        let Some(file) = &mut self.file else {
            self.full.push(Block::InMemory(self.last.clone()));
            self.last.clear();
            return Ok(());
        };
        let file = file.get_mut().unwrap_or_else(PoisonError::into_inner);
        self.full.push(Block::OnDisk { start: file.stream_position()?, bytes: self.last.len() });
        file.write_all(&self.last)?;
        self.last.clear();
        Ok(())
    }

    #[inline]
    pub fn for_each(&self, mut visit: impl FnMut(Logged)) -> Result<()> {
        let mut buffer = Vec::new();
        for block in self.full.iter().map(Some).chain([None]) {
            let mut rest = match block {
                Some(&Block::OnDisk { start, bytes }) => {
                    buffer.resize(bytes, 0);
                    self.fetch(start, &mut buffer).map_err(failed)?;
                    &buffer[..]
                }
                Some(Block::InMemory(bytes)) => bytes,
                None => &self.last,
            };
            while !rest.is_empty() {
                let head = take(&mut rest);
                let size = (head & 2 != 0).then(|| take(&mut rest));
                let seconds = if head & 1 != 0 { rest.split_off(..size_of::<f64>()) } else { None };
                let fetch_seconds =
                    seconds.and_then(<[u8]>::first_chunk).map(|it| f64::from_le_bytes(*it));
                visit(Logged { object: (head >> 2) as u32, size, fetch_seconds });
            }
        }
        Ok(())
    }

    fn fetch(&self, start: u64, buffer: &mut [u8]) -> io::Result<()> {
        let file = self.file.as_ref().expect("a block is on disk");
        let mut file = file.lock().unwrap_or_else(PoisonError::into_inner);
        file.seek(io::SeekFrom::Start(start))?;
        file.read_exact(buffer)
    }
}

/// Seven bits a byte, the low ones first. The top bit says that more follow.
#[inline]
fn put(bytes: &mut Vec<u8>, mut value: u64) {
    while value >= 0x80 {
        bytes.push(value as u8 | 0x80);
        value >>= 7;
    }
    bytes.push(value as u8);
}

#[inline]
fn take(bytes: &mut &[u8]) -> u64 {
    let (mut value, mut shift) = (0, 0);
    while let Some(&byte) = bytes.split_off_first() {
        value |= u64::from(byte & 0x7f) << shift;
        if byte < 0x80 {
            break;
        }
        shift += 7;
    }
    value
}

fn failed(cause: io::Error) -> Error {
    Error::Input(format!(
        "cannot keep the requests in a temporary file: {cause}. Set TMPDIR to a folder with room"
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_went_to_disk_comes_back_in_order() {
        let mut random = fastrand::Rng::with_seed(1);
        let request = |_| Logged {
            object: random.u32(..) >> random.u32(..32),
            size: random.bool().then(|| random.u64(..) >> random.u32(..64)),
            fetch_seconds: random.bool().then(|| random.f64()),
        };
        let (requests, mut spool): (Vec<_>, _) =
            ((0..300_000).map(request).collect(), Spool::default());
        requests.iter().for_each(|&request| spool.push(request).unwrap());
        assert!(matches!(spool.full[..], [Block::OnDisk { .. }, Block::OnDisk { .. }, ..]));
        let mut read = Vec::new();
        spool.for_each(|request| read.push(request)).unwrap();
        assert!(read == requests);
    }
}
