//! Compression, told from the first bytes and never from the file's name.

use std::io::{self, BufRead, Read};

/// How much of the content can be looked at before it is read.
pub(super) const HEAD_BYTES: usize = 128 * 1024;

pub(super) type Stream = Box<dyn Read + Send>;

/// The widest window that `zstd --long` writes, as a power of two.
const ZSTD_MAX_WINDOW_LOG: u32 = 31;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Compression {
    Gzip,
    Bzip2,
    Xz,
    Zstd,
}

impl Compression {
    pub fn of(head: &[u8]) -> Option<Self> {
        match head {
            [0x1f, 0x8b] | [0x1f, 0x8b, 8, ..] => Some(Self::Gzip),
            // The second is an empty archive.
            [b'B', b'Z', b'h', _, b'1', b'A', b'Y', ..] | [b'B', b'Z', b'h', _, 0x17, 0x72, ..] => {
                Some(Self::Bzip2)
            }
            [0xfd, b'7', b'z', b'X', b'Z', ..] => Some(Self::Xz),
            // The second is a skippable frame, which `pzstd` puts first.
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Some(Self::Zstd),
            _ => None,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Gzip => "gzip",
            Self::Bzip2 => "bzip2",
            Self::Xz => "xz",
            Self::Zstd => "zstd",
        }
    }

    /// Each decoder goes on through archives that were joined end to end.
    pub fn decoder(self, packed: impl BufRead + Send + 'static) -> io::Result<Stream> {
        Ok(match self {
            Self::Gzip => Box::new(flate2::bufread::MultiGzDecoder::new(packed)),
            Self::Bzip2 => Box::new(bzip2::bufread::MultiBzDecoder::new(packed)),
            Self::Xz => Box::new(liblzma::bufread::XzDecoder::new_multi_decoder(packed)),
            Self::Zstd => {
                let mut decoder = zstd::Decoder::with_buffer(packed)?;
                decoder.window_log_max(ZSTD_MAX_WINDOW_LOG)?;
                Box::new(decoder)
            }
        })
    }
}

/// An archive that is not read here: what it is, and a command that unpacks it.
pub(super) fn other_archive(head: &[u8]) -> Option<(&'static str, &'static str)> {
    match head {
        [b'P', b'K', 3, 4, ..] => Some(("a zip archive", "unzip -p FILE | lrugen ... -")),
        [4, 0x22, 0x4d, 0x18, ..] => Some(("an lz4 file", "lz4cat FILE | lrugen ... -")),
        [b'7', b'z', 0xbc, 0xaf, ..] => Some(("a 7-Zip archive", "7z x -so FILE | lrugen ... -")),
        [0x1f, 0x9d, 0x90, ..] => Some(("a compress (.Z) file", "zcat FILE | lrugen ... -")),
        _ if head.get(257..262) == Some(b"ustar") => {
            Some(("a tar archive", "tar -xOf FILE | lrugen ... -"))
        }
        _ => Compression::of(head)
            .map(|_| ("packed twice", "zcat, bzcat, xzcat or zstdcat FILE | lrugen ... -")),
    }
}
