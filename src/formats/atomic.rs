//! Replaces a file so that a failure leaves the old one whole, and the file keeps its owner, its mode and its links.

use super::Error;
use std::fs::{self, File, Metadata};
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};
use tempfile::NamedTempFile;

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

pub fn write(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    replace(path, bytes, File::write_all)
        .map_err(|cause| Error::io(format!("cannot be written: {cause}")).in_file(path))
}

/// Where the links lead, whether or not a file is there yet.
fn followed(path: &Path) -> io::Result<PathBuf> {
    let mut target = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Ok(next) = fs::read_link(&target) else { return Ok(target) };
        target = folder_of(&target).join(next);
    }
    Err(io::Error::other("its links go round in a circle"))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// `fill` writes to a file, and lets a test make the disk fill up.
fn replace(path: &Path, bytes: &[u8], fill: impl Fn(&mut File, &[u8]) -> io::Result<()>) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    match &old {
        Some(old) if old.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
        Some(old) if !old.is_file() => return fill(&mut File::options().write(true).open(path)?, bytes),
        Some(old) if old.permissions().readonly() => return Err(io::Error::other("the file is read-only")),
        // A rename asks only whether the folder may be written.
        Some(_) => _ = File::options().write(true).open(path)?,
        None => {}
    }
    let target = followed(path)?;
    let folder = folder_of(&target);
    let mut draft = match new_draft(folder, old.is_some()) {
        Err(cause) if old.is_some() && cause.kind() == io::ErrorKind::PermissionDenied => {
            return overwrite(&target, bytes, fill);
        }
        draft => draft?,
    };
    fill(draft.as_file_mut(), bytes)?;
    let can_stand_in = old.is_none_or(|old| take_after(draft.as_file(), &old).is_ok());
    draft.as_file().sync_all()?;
    if !can_stand_in {
        // Should the power fail meanwhile, the draft is left with the new text.
        return overwrite(&target, bytes, fill);
    }
    draft.persist(&target).map_err(|failure| failure.error)?;
    // Not every system can sync a folder, and the file is in place whatever this says.
    _ = File::open(folder).and_then(|folder| folder.sync_all());
    Ok(())
}

/// The draft of an old file is private until it has that file's mode. A new file gets the user's usual one.
fn new_draft(folder: &Path, is_private: bool) -> io::Result<NamedTempFile> {
    let mut builder = tempfile::Builder::new();
    builder.prefix(".gusset-");
    if is_private { builder.tempfile_in(folder) } else { builder.make_in(folder, |path| File::create_new(path)) }
}

/// Fails if the draft cannot be to everyone what the old file was.
fn take_after(draft: &File, old: &Metadata) -> io::Result<()> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        if old.nlink() > 1 {
            return Err(io::Error::other("the file has other names"));
        }
        let own = draft.metadata()?;
        if (own.uid(), own.gid()) != (old.uid(), old.gid()) {
            fchown(draft, Some(old.uid()), Some(old.gid()))?;
        }
    }
    draft.set_permissions(old.permissions())
}

/// Writes into the file itself, and puts the old text back if that fails.
fn overwrite(path: &Path, bytes: &[u8], fill: impl Fn(&mut File, &[u8]) -> io::Result<()>) -> io::Result<()> {
    let mut file = File::options().read(true).write(true).open(path)?;
    let mut old = Vec::new();
    file.read_to_end(&mut old)?;
    file.rewind()?;
    let written = fill(&mut file, bytes).and_then(|()| file.set_len(bytes.len() as u64));
    if written.is_err() {
        file.set_len(old.len() as u64)?;
        file.rewind()?;
        file.write_all(&old)?;
    }
    written.and(file.sync_all())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn old_file() -> (tempfile::TempDir, PathBuf) {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("kept.ron");
        write(&path, b"old").unwrap();
        (folder, path)
    }

    fn fill_up(file: &mut File, bytes: &[u8]) -> io::Result<()> {
        file.write_all(&bytes[..bytes.len() / 2]).and(Err(io::ErrorKind::StorageFull.into()))
    }

    #[test]
    fn a_disk_that_fills_up_leaves_the_old_file_and_no_litter() {
        let (folder, path) = old_file();
        for failure in [replace(&path, b"a longer text", fill_up), overwrite(&path, b"a longer text", fill_up)] {
            assert_eq!(failure.unwrap_err().kind(), io::ErrorKind::StorageFull);
        }
        assert_eq!(fs::read(&path).unwrap(), b"old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[test]
    fn a_read_only_file_is_not_replaced() {
        let (_folder, path) = old_file();
        let mut permissions = fs::metadata(&path).unwrap().permissions();
        permissions.set_readonly(true);
        fs::set_permissions(&path, permissions).unwrap();
        assert!(write(&path, b"new").unwrap_err().to_string().contains("read-only"));
        assert_eq!(fs::read(&path).unwrap(), b"old");
    }

    #[cfg(unix)]
    mod unix {
        use super::*;
        use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};

        #[test]
        fn hard_links_stay_one_file() {
            let (folder, path) = old_file();
            let twin = folder.path().join("twin.ron");
            fs::hard_link(&path, &twin).unwrap();
            for text in ["a longer text", "x"] {
                write(&path, text.as_bytes()).unwrap();
                assert_eq!(fs::read_to_string(&twin).unwrap(), text);
            }
            assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
        }

        #[test]
        fn a_link_is_written_through_even_if_it_dangles() {
            let folder = tempfile::tempdir().unwrap();
            let [first, second, real] = ["first", "second", "real"].map(|name| folder.path().join(name));
            symlink("second", &first).unwrap();
            symlink("real", &second).unwrap();
            for text in ["made", "replaced"] {
                write(&first, text.as_bytes()).unwrap();
                assert!(first.is_symlink() && second.is_symlink());
                assert_eq!(fs::read_to_string(&real).unwrap(), text);
            }
            fs::remove_file(&real).unwrap();
            symlink("first", &real).unwrap();
            assert!(write(&first, b"never").unwrap_err().to_string().contains("circle"));
        }

        #[test]
        fn the_draft_is_private_and_the_file_keeps_its_mode_and_owner() {
            let (_folder, path) = old_file();
            fs::set_permissions(&path, fs::Permissions::from_mode(0o640)).unwrap();
            // Only the superuser can give a file away.
            _ = chown(&path, Some(1234), Some(5678));
            let before = fs::metadata(&path).unwrap();
            let fill = |draft: &mut File, bytes: &[u8]| {
                assert_eq!(draft.metadata()?.mode() & 0o077, 0);
                draft.write_all(bytes)
            };
            replace(&path, b"new", fill).unwrap();
            let after = fs::metadata(&path).unwrap();
            assert_eq!((after.mode(), after.uid(), after.gid()), (before.mode(), before.uid(), before.gid()));
        }

        #[test]
        fn a_file_is_replaced_only_by_one_who_may_write_it() {
            let (_folder, path) = old_file();
            fs::set_permissions(&path, fs::Permissions::from_mode(0o464)).unwrap();
            let may_write = File::options().write(true).open(&path).is_ok();
            assert_eq!(write(&path, b"new").is_ok(), may_write);
            assert_eq!(fs::read(&path).unwrap(), if may_write { b"new" } else { b"old" });
        }
    }
}
