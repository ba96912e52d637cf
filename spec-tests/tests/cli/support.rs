use serde_json::Value as Json;
use std::fs;
use std::path::PathBuf;
use std::process::Command;
use tempfile::TempDir;

pub const GREETING: &str = "Output(\"héllo\");\n";
/// Rejected by a static rule, on line 2.
pub const REASSIGNED: &str = "Let x = 1;\nx = 2;\n";

/// An empty folder to run the command in.
pub struct Scratch(TempDir);

pub struct Outcome {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Scratch {
    pub fn new() -> Scratch {
        Scratch(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Scratch {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_stepwright"));
        command.args(arguments).current_dir(self.0.path()).env("STEPWRIGHT_CACHE", self.path("cache"));
        command.env_remove("CLICOLOR_FORCE");
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Outcome {
        Outcome::of(&mut self.command(arguments))
    }

    /// Writes cases that each expect their own name to be rejected.
    pub fn rejections(&self, names: &[&str]) -> &Scratch {
        let case = |name: &&str| format!("[[case]]\nname = '{name}'\nprogram = '{name} ('\nrejected = {{}}\n");
        self.write("krypton/misc/some.toml", format!("format = 1\n{}", names.iter().map(case).collect::<String>()))
    }

    /// Writes an implementation, and gives its command line. `arms` of a shell `case` on each request come before one
    /// that rejects; they can call `reply` with the keys to answer.
    pub fn mock(&self, version: &str, arms: &str) -> &'static str {
        let script = format!(
            r#"reply() {{ printf '{{"id": "%s", %s}}\n' "$id" "$1"; }}
            while read -r line; do
                id=${{line#*'"id":"'}}; id=${{id%%'"'*}}
                case $line in
                    *'"op":"hello"'*)
                        reply '"protocol": 1, "name": "mock", "version": "{version}", "languages": ["krypton"]' ;;
                    {arms}
                    *) reply '"verdict": "rejected"' ;;
                esac
            done"#
        );
        self.write("mock.sh", script);
        "sh mock.sh"
    }
}

impl Outcome {
    pub fn of(command: &mut Command) -> Outcome {
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Outcome { code: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
    }

    /// Asserts the exit status, and that each of `parts` was printed on one stream or the other.
    #[track_caller]
    pub fn expect(&self, code: i32, parts: &[&str]) -> &Outcome {
        let all = format!("{}{}", self.stdout, self.stderr);
        assert_eq!(self.code, Some(code), "{all}");
        for part in parts {
            assert!(all.contains(part), "`{part}` is not in:\n{all}");
        }
        self
    }

    pub fn lines(&self) -> Vec<Json> {
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// The status of each case that `test --json` printed.
    pub fn statuses(&self) -> Vec<String> {
        self.lines().iter().filter_map(|line| line["status"].as_str().map(str::to_owned)).collect()
    }
}
