//! Copies the sketches and the example tasks to where maturin packs them into the wheel.
//!
//! They live at the top of the repository, and a link from the package would not survive Windows.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR"));
    for (folder, extension) in [("sketches", "sketch"), ("examples", "pddl")] {
        let (source, copy) = (Path::new("../..").join(folder), out.join(folder));
        println!("cargo::rerun-if-changed={}", source.display());
        // A file that was removed since the last build must not ship.
        if copy.exists() {
            fs::remove_dir_all(&copy)?;
        }
        copy_tree(&source, &copy, extension)?;
    }
    Ok(())
}

fn copy_tree(source: &Path, copy: &Path, extension: &str) -> io::Result<()> {
    for entry in fs::read_dir(source)? {
        let entry = entry?;
        let (from, to) = (entry.path(), copy.join(entry.file_name()));
        if from.is_dir() {
            copy_tree(&from, &to, extension)?;
        } else if from.extension().is_some_and(|found| found == extension) {
            fs::create_dir_all(copy)?;
            fs::copy(from, to)?;
        }
    }
    Ok(())
}
