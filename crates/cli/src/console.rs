//! Standard output, standard error and output files.

use std::{
    fs,
    io::{self, ErrorKind, Write},
    path::Path,
    process::ExitCode,
};

/// The error is a message for the user, and ends the program with status 2.
pub(crate) type Outcome<T = ExitCode> = Result<T, String>;

pub(crate) fn notice(text: &str) {
    to_stderr("note", text);
}

pub(crate) fn error(text: &str) {
    to_stderr("error", text);
}

fn to_stderr(kind: &str, text: &str) {
    // With standard error closed, there is nobody left to tell.
    let _ = writeln!(io::stderr(), "{kind}: {}", printable(text));
}

/// Text for people, in which a name cannot pass for a terminal's command.
pub(crate) fn print(text: &str) -> Outcome {
    write(None, format!("{}\n", printable(text)).as_bytes())
}

fn printable(text: &str) -> String {
    text.replace(
        |c: char| c.is_control() && c != '\n' && c != '\t',
        "\u{fffd}",
    )
}

/// To `path`, or without one or with `-`, to standard output.
pub(crate) fn write(path: Option<&Path>, bytes: &[u8]) -> Outcome {
    match path.filter(|path| *path != Path::new("-")) {
        Some(path) => fs::write(path, bytes).map_err(|cause| unwritable(path, &cause))?,
        None => match io::stdout()
            .write_all(bytes)
            .and_then(|()| io::stdout().flush())
        {
            // A reader such as `head` has seen enough.
            Err(cause) if cause.kind() != ErrorKind::BrokenPipe => {
                return Err(format!("Cannot write to standard output: {cause}."));
            }
            _ => {}
        },
    }
    Ok(ExitCode::SUCCESS)
}

pub(crate) fn unwritable(path: &Path, cause: &io::Error) -> String {
    format!(
        "Cannot write {}: {cause}. Choose a place that exists and is yours.",
        path.display()
    )
}
