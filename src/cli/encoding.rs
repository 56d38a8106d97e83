//! Text in UTF-8, UTF-16 or Windows-1252, with or without a byte-order mark.

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;
use std::borrow::Cow;
use std::io::{self, Read};
use std::sync::atomic::{AtomicBool, Ordering};

/// Turns UTF-16 into UTF-8 and drops a byte-order mark. Other bytes pass through, for [`text`].
pub fn unmarked(mut source: impl Read + Send + 'static) -> io::Result<Box<dyn Read + Send>> {
    let mut start = Vec::new();
    source.by_ref().take(8).read_to_end(&mut start)?;
    let refuse = |what| Err(io::Error::other(format!("the file is {what}; save it as UTF-8 text")));
    let zeros = |offset| start.iter().skip(offset).step_by(2).filter(|byte| **byte == 0).count();
    let encoding = match start[..] {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] | [_, 0, 0, 0, ..] | [0, 0, 0, ..] => {
            return refuse("UTF-32 or binary");
        }
        [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..] => return refuse("a workbook or an archive"),
        [0x1f, 0x8b, ..] => return refuse("compressed"),
        [0xef, 0xbb, 0xbf, ..] => return Ok(Box::new(io::Cursor::new(start.split_off(3)).chain(source))),
        [0xff, 0xfe, ..] => UTF_16LE,
        [0xfe, 0xff, ..] => UTF_16BE,
        _ if zeros(1) > zeros(0) => UTF_16LE,
        _ if zeros(0) > zeros(1) => UTF_16BE,
        _ => return Ok(Box::new(io::Cursor::new(start).chain(source))),
    };
    Ok(Box::new(
        DecodeReaderBytesBuilder::new()
            .encoding(Some(encoding))
            .bom_override(true)
            .build(io::Cursor::new(start).chain(source)),
    ))
}

static IS_LEGACY: AtomicBool = AtomicBool::new(false);

/// UTF-8 where it is valid, and otherwise Windows-1252.
#[inline]
pub fn text(bytes: &[u8]) -> Cow<'_, str> {
    std::str::from_utf8(bytes).map_or_else(
        |error| {
            // A character that is merely cut short shows nothing about the encoding.
            IS_LEGACY.fetch_or(
                error.error_len().is_some() || bytes.last().is_some_and(|last| *last >= 0xc0),
                Ordering::Relaxed,
            );
            WINDOWS_1252.decode_without_bom_handling(bytes).0
        },
        Cow::from,
    )
}

/// Whether any text was taken for Windows-1252, which no file can show for certain.
pub fn has_assumed_legacy() -> bool {
    IS_LEGACY.load(Ordering::Relaxed)
}
