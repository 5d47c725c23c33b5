//! `gusset install-macro`.

use super::output::{Failure, Output};
use serde_json::json;
use std::path::PathBuf;
use std::{env, fs};

const MACRO: &str = include_str!("../../assets/freecad/gusset_macro.py");
const NAME: &str = "Gusset.FCMacro";
/// The macro's line that is to say where this program is. A desktop's `PATH` often lacks it.
const PLACEHOLDER: &str = "INSTALLED_PROGRAM = \"\"";

fn data_folder() -> Option<PathBuf> {
    let in_home = |path| Some(env::home_dir()?.join(path));
    match env::consts::OS {
        "windows" => env::var_os("APPDATA").map(PathBuf::from),
        "macos" => in_home("Library/Application Support"),
        _ => env::var_os("XDG_DATA_HOME")
            .filter(|folder| !folder.is_empty())
            .map(PathBuf::from)
            .or_else(|| in_home(".local/share")),
    }
}

/// Some releases keep a folder of their own, such as `v1-1`.
fn macro_folders() -> Option<Vec<PathBuf>> {
    let common = data_folder()?.join("FreeCAD");
    let is_a_release =
        |name: &str| name.strip_prefix('v').is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()));
    let entries = fs::read_dir(&common).into_iter().flatten().flatten();
    let mut folders = Vec::from_iter(
        entries.filter(|entry| is_a_release(&entry.file_name().to_string_lossy())).map(|entry| entry.path()),
    );
    folders.sort();
    Some([common].into_iter().chain(folders).map(|folder| folder.join("Macro")).collect())
}

pub fn install(folder: Option<PathBuf>) -> Result<Output, Failure> {
    let folders = folder.map(|folder| vec![folder]).or_else(macro_folders);
    let folders = folders.ok_or(Failure("FreeCAD's macro folder is not known; name it".into()))?;
    // A JSON string is one in Python too.
    let program = json!(env::current_exe().unwrap_or_default().to_string_lossy());
    let text = MACRO.replacen(PLACEHOLDER, &format!("INSTALLED_PROGRAM = {program}"), 1);
    let mut written = Vec::new();
    for folder in folders {
        let path = folder.join(NAME);
        let result = fs::create_dir_all(&folder).and_then(|()| fs::write(&path, &text));
        result.map_err(|cause| Failure(format!("{}: cannot be written: {cause}", path.display())))?;
        written.push(path.to_string_lossy().into_owned());
    }
    let mut lines = Vec::from_iter(written.iter().map(|path| format!("Wrote {path}")));
    lines.push("In FreeCAD, open a sketch, choose Macro > Macros, and run Gusset.".into());
    Ok(Output::new(json!({ "written": written }), lines))
}
