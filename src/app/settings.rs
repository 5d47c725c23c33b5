//! What is remembered between runs. Losing it is harmless, so failures are ignored.

use crate::model::formula::{Parameters, Unit};
use crate::model::sketch::Sketch;
use std::path::{Path, PathBuf};

const FILE: &str = "settings.json";
const MOST_RECENT: usize = 10;

#[derive(Default, serde::Serialize, serde::Deserialize)]
#[serde(default)]
pub struct Settings {
    /// `None` follows the system.
    pub is_dark: Option<bool>,
    pub hides_names: bool,
    pub hides_badges: bool,
    pub shows_lengths: bool,
    /// The symbol of the unit that was chosen last, or an empty text for none.
    pub unit: Option<String>,
    pub recent: Vec<PathBuf>,
}

impl Settings {
    pub fn load(folder: &Path) -> Self {
        crate::formats::read_bytes(&folder.join(FILE))
            .ok()
            .and_then(|bytes| serde_json::from_slice(&bytes).ok())
            .unwrap_or_default()
    }

    /// Starts from the file, so that what another window has saved is kept.
    pub fn change(&mut self, folder: &Path, change: impl Fn(&mut Self)) {
        let mut stored = Self::load(folder);
        change(&mut stored);
        change(self);
        if let (Ok(()), Ok(bytes)) = (std::fs::create_dir_all(folder), serde_json::to_vec_pretty(&stored)) {
            _ = crate::formats::atomic::write(&folder.join(FILE), &bytes);
        }
    }

    /// An empty 2D sketch, in the unit that was chosen last. At first that is millimetres.
    pub fn new_part(&self) -> Sketch {
        let mut sketch = Sketch::default();
        let unit = self.unit.as_deref().map_or(Some(Unit::Millimetre), Unit::named);
        sketch.parameters = unit.map(Parameters::none_in).unwrap_or_default();
        sketch
    }

    pub fn remember(&mut self, path: &Path) {
        self.recent.retain(|other| other != path);
        self.recent.insert(0, path.to_owned());
        self.recent.truncate(MOST_RECENT);
    }
}
