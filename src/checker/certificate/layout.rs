//! The white space of a saved report. It is indented for reading, but each long table of numbers takes one line.

use serde_json::ser::{Formatter, PrettyFormatter};
use std::io::{Result, Write};

/// The fields at the top whose values take one line.
const LONG_FIELDS: [&str; 3] = ["sensitivity", "elasticity", "evidence"];

#[derive(Default)]
pub(super) struct Layout {
    pretty: PrettyFormatter<'static>,
    /// The objects and arrays that are open.
    depth: usize,
    /// Whether the last key at the top was that of a long field.
    is_long: bool,
}

/// Defines a method that writes a mark with its indentation, or within a long field the mark alone.
macro_rules! mark {
    ($name:ident($($first:ident)?), $mark:expr, $before:literal, $after:literal) => {
        fn $name<W: Write + ?Sized>(&mut self, out: &mut W $(, $first: bool)?) -> Result<()> {
            self.depth += $before;
            let is_bare = self.is_long && self.depth > 1;
            self.depth -= $after;
            if is_bare { out.write_all($mark.as_bytes()) } else { self.pretty.$name(out $(, $first)?) }
        }
    };
}

impl Formatter for Layout {
    mark!(begin_array(), "[", 1, 0);
    mark!(end_array(), "]", 0, 1);
    mark!(begin_array_value(first), if first { "" } else { "," }, 0, 0);
    mark!(end_array_value(), "", 0, 0);
    mark!(begin_object(), "{", 1, 0);
    mark!(end_object(), "}", 0, 1);
    mark!(begin_object_key(first), if first { "" } else { "," }, 0, 0);
    mark!(begin_object_value(), ":", 0, 0);
    mark!(end_object_value(), "", 0, 0);

    fn write_string_fragment<W: Write + ?Sized>(&mut self, out: &mut W, fragment: &str) -> Result<()> {
        if self.depth == 1 {
            self.is_long = LONG_FIELDS.contains(&fragment);
        }
        out.write_all(fragment.as_bytes())
    }
}
