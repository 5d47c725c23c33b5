//! Picking the origin and the axes, which are no objects until they are wanted.

use super::{Editor, snap};
use crate::model::sketch::{Datum, Item};
use crate::scene::Spot;

impl Editor {
    pub fn datum_at(&self, spot: Spot) -> Option<Datum> {
        snap::datum_at(self.sketch(), &self.view.camera, spot)
    }

    /// Makes it an object, so that it can be picked. The next edit takes that into its own undo step.
    pub fn datum_item(&mut self, datum: Datum) -> Item {
        Item::Object(self.sketch().find_datum(datum).unwrap_or_else(|| {
            let id = self.edit(|sketch| sketch.datum(datum));
            self.has_provisional_datum = true;
            id
        }))
    }

    /// Takes back a datum that was picked and then not used, since it would bind a floating sketch to the ground.
    pub fn withdraw_unused_datum(&mut self) {
        if self.has_provisional_datum && self.selection.is_empty() {
            self.has_provisional_datum = false;
            self.document.abandon_step();
            let message = self.message.take();
            self.analyse();
            self.message = message;
        }
    }
}
