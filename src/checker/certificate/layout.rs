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

/// What a mark does to the objects and arrays that are open.
enum Nesting {
    Opens,
    Closes,
    Stays,
}

impl Layout {
    /// Steps over a mark, and tells whether it lies within the value of a long field. Its own brackets count as within.
    fn step(&mut self, nesting: Nesting) -> bool {
        let (within, after) = match nesting {
            Nesting::Opens => (self.depth + 1, self.depth + 1),
            Nesting::Closes => (self.depth, self.depth - 1),
            Nesting::Stays => (self.depth, self.depth),
        };
        self.depth = after;
        self.is_long && within > 1
    }
}

/// Defines a method that writes a mark with its indentation, or within a long field the mark alone.
macro_rules! mark {
    ($name:ident($($first:ident)?), $mark:expr, $nesting:ident) => {
        fn $name<W: Write + ?Sized>(&mut self, out: &mut W $(, $first: bool)?) -> Result<()> {
            let is_bare = self.step(Nesting::$nesting);
            if is_bare { out.write_all($mark.as_bytes()) } else { self.pretty.$name(out $(, $first)?) }
        }
    };
}

impl Formatter for Layout {
    mark!(begin_array(), "[", Opens);
    mark!(end_array(), "]", Closes);
    mark!(begin_array_value(first), if first { "" } else { "," }, Stays);
    mark!(end_array_value(), "", Stays);
    mark!(begin_object(), "{", Opens);
    mark!(end_object(), "}", Closes);
    mark!(begin_object_key(first), if first { "" } else { "," }, Stays);
    mark!(begin_object_value(), ":", Stays);
    mark!(end_object_value(), "", Stays);

    fn write_string_fragment<W: Write + ?Sized>(&mut self, out: &mut W, fragment: &str) -> Result<()> {
        if self.depth == 1 {
            self.is_long = LONG_FIELDS.contains(&fragment);
        }
        out.write_all(fragment.as_bytes())
    }
}
