//! The docs link to files that exist, and to functions that are in them.

use std::fs;
use std::path::Path;

#[test]
fn links_lead_somewhere() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let pages = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let mut functions = 0;
    for page in pages.filter(|path| path.is_file()).chain([root.join("README.md")]) {
        let text = fs::read_to_string(&page).unwrap();
        for (at, _) in text.match_indices("](") {
            let label = text[..at].rsplit('[').next().unwrap();
            let target = text[at + 2..].split([')', '#']).next().unwrap();
            let file = page.with_file_name(target);
            assert!(target.starts_with("https:") || file.exists(), "{page:?} links to {target}");
            if target.ends_with(".rs") {
                let source = fs::read_to_string(file).unwrap();
                let name = label.trim_matches('`');
                assert!(
                    ["(", "<"].iter().any(|next| source.contains(&format!("fn {name}{next}"))),
                    "{name} in {target}"
                );
                functions += 1;
            }
        }
    }
    assert!(functions > 20);
}
