//! Running command lines in a shell.

use std::{env, fs, path::Path, process::Command};

use tempfile::TempDir;

/// A shell in a folder of its own, with `lccp` in its `PATH`.
pub struct Shell(pub TempDir);

impl Shell {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.0.path().join(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> Option<String> {
        fs::read_to_string(self.0.path().join(name)).ok()
    }

    pub fn command(&self, line: &str) -> Command {
        let binaries = Path::new(env!("CARGO_BIN_EXE_lccp")).parent().unwrap();
        let path = format!("{}:{}", binaries.display(), env::var("PATH").unwrap());
        let mut command = Command::new("sh");
        command.args(["-c", line]).env("PATH", path).env("TMPDIR", self.0.path());
        command.current_dir(&self.0);
        command
    }

    /// Standard output and then standard error, of a line that must end with `status`.
    #[track_caller]
    pub fn run(&self, line: &str, status: i32) -> String {
        let output = self.command(line).output().unwrap();
        let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert_eq!(output.status.code(), Some(status), "{line}\n{text}");
        text
    }

    #[track_caller]
    pub fn expect(&self, line: &str, status: i32, part: &str) -> String {
        let text = self.run(line, status);
        assert!(text.contains(part), "{line}: no {part:?} in\n{text}");
        text
    }
}
