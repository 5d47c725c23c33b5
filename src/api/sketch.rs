//! Building a sketch, editing it and reading it.

use crate::formats::{self, Error};
use crate::sketch::Sketch;

impl Sketch {
    /// Reads the text of a `.ron` sketch.
    ///
    /// ```
    /// let error = gusset::Sketch::from_ron("Sketch(version: 1, dimension: 2,\n objects: [Pont(name: \"A\")])").unwrap_err();
    /// assert_eq!(error.to_string(), "2:12: unknown kind \"Pont\"; did you mean \"Point\"?");
    /// ```
    pub fn from_ron(text: &str) -> Result<Self, Error> {
        formats::read_ron(text)
    }

    /// The text of a `.ron` file that reads back as exactly this sketch.
    pub fn to_ron(&self) -> String {
        formats::write_ron(self)
    }
}
