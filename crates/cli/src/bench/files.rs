//! Files of runs.

use std::{
    fs::{self, File},
    io::Write,
    path::{Path, PathBuf},
};

use study::{Journal, Record};

use crate::console::{self, Outcome};

/// Adds the file's runs to `journal`, and says whether its last line is open.
pub(super) fn read(path: &Path, journal: &mut Journal) -> Outcome<bool> {
    let name = path.display();
    let bytes = fs::read(path).map_err(|cause| format!("Cannot read {name}: {cause}."))?;
    let torn = journal.read(&String::from_utf8_lossy(&bytes));
    for line in torn.map_err(|error| format!("{name} is not a file of runs. {error}"))? {
        console::notice(&format!(
            "Line {line} of {name} was cut short, and is ignored."
        ));
    }
    Ok(bytes.last().is_some_and(|&byte| byte != b'\n'))
}

/// Only ever added to, a whole line at a time, so that no crash can cost a finished run.
pub(super) struct Log {
    file: File,
    path: PathBuf,
}

impl Log {
    /// Adds the runs that the file already has to `journal`.
    pub(super) fn open(path: &Path, journal: &mut Journal) -> Outcome<Self> {
        if path == Path::new("-") {
            return Err("--output needs a file. To print the runs, use --json.".into());
        }
        let is_line_open = path.is_file() && read(path, journal)?;
        let file = File::options().append(true).create(true).open(path);
        let mut log = Self {
            file: file.map_err(|cause| console::unwritable(path, &cause))?,
            path: path.into(),
        };
        if is_line_open {
            log.write("\n")?;
        }
        Ok(log)
    }

    pub(super) fn append(&mut self, record: &Record) -> Outcome<()> {
        self.write(&record.line())
    }

    fn write(&mut self, text: &str) -> Outcome<()> {
        self.file
            .write_all(text.as_bytes())
            .map_err(|cause| console::unwritable(&self.path, &cause))
    }
}
