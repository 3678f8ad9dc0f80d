//! Runs the `leat` binary on a pseudo-terminal, and reads the screen as a user would see it.

use std::io::{Read, Write};
use std::path::Path;
use std::process::Child;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::{Duration, Instant};

use pty_process::blocking::{Command, Pty};

/// How long an answer may take before it counts as missing.
const DEADLINE: Duration = Duration::from_secs(30);
const ROWS: u16 = 200;
const COLUMNS: u16 = 120;

pub const UP: &str = "\x1b[A";
pub const CTRL_C: &str = "\x03";
pub const CTRL_D: &str = "\x04";

pub struct Terminal {
    pty: Arc<Pty>,
    child: Child,
    output: Receiver<Vec<u8>>,
    parser: vt100::Parser,
}

impl Terminal {
    /// Starts `leat ARGUMENTS` in `home`, with these variables besides `HOME` and `TERM`.
    pub fn start(home: &Path, arguments: &[&str], variables: &[(&str, &str)]) -> Terminal {
        let (pty, pts) = pty_process::blocking::open().unwrap();
        pty.resize(pty_process::Size::new(ROWS, COLUMNS)).unwrap();
        let command = Command::new(env!("CARGO_BIN_EXE_leat")).args(arguments).current_dir(home).env_clear();
        let child = command.env("HOME", home).env("TERM", "xterm").envs(variables.iter().copied()).spawn(pts).unwrap();
        let (pty, (sender, output)) = (Arc::new(pty), mpsc::channel());
        let reader = pty.clone();
        thread::spawn(move || {
            let mut buffer = [0; 4096];
            while let Ok(length @ 1..) = (&*reader).read(&mut buffer) {
                drop(sender.send(buffer[..length].to_vec()));
            }
        });
        Terminal {
            pty,
            child,
            output,
            parser: vt100::Parser::new(ROWS.try_into().unwrap(), COLUMNS.try_into().unwrap(), 0),
        }
    }

    /// Starts the REPL, and waits for its prompt.
    pub fn repl(home: &Path, variables: &[(&str, &str)]) -> Terminal {
        let mut terminal = Terminal::start(home, &[], variables);
        terminal.wait_for_end("leat>");
        terminal
    }

    pub fn press(&mut self, keys: &str) -> &mut Terminal {
        (&*self.pty).write_all(keys.as_bytes()).unwrap();
        self
    }

    /// Presses `keys` and Enter, and waits for an answer that ends so and the next prompt.
    #[track_caller]
    pub fn ask(&mut self, keys: &str, answer: &str) -> &mut Terminal {
        self.press(keys).press("\r").wait_for_end(&format!("{answer}\nleat>"))
    }

    #[track_caller]
    pub fn wait_for(&mut self, text: &str) -> &mut Terminal {
        self.wait_until(text, |terminal| terminal.text().contains(text))
    }

    #[track_caller]
    pub fn wait_for_end(&mut self, text: &str) -> &mut Terminal {
        self.wait_until(text, |terminal| terminal.text().ends_with(text))
    }

    #[track_caller]
    pub fn wait_until(&mut self, what: &str, is_there: impl Fn(&Terminal) -> bool) -> &mut Terminal {
        let start = Instant::now();
        while !is_there(self) {
            match self.output.recv_timeout(DEADLINE.saturating_sub(start.elapsed())) {
                Ok(bytes) => self.parser.process(&bytes),
                Err(_) => panic!("waited for {what:?}, but the screen is:\n{}", self.text()),
            }
            self.output.try_iter().for_each(|bytes| self.parser.process(&bytes));
        }
        self
    }

    pub fn process_id(&self) -> u32 {
        self.child.id()
    }

    /// The screen's text, without the spaces and empty lines at its ends.
    pub fn text(&self) -> String {
        self.screen().contents().lines().map(str::trim_end).collect::<Vec<_>>().join("\n").trim_end().to_owned()
    }

    pub fn screen(&self) -> &vt100::Screen {
        self.parser.screen()
    }

    /// Reads to the end of the output, and gives the exit code.
    pub fn finish(&mut self) -> Option<i32> {
        while let Ok(bytes) = self.output.recv_timeout(DEADLINE) {
            self.parser.process(&bytes);
        }
        assert!(self.output.try_recv() == Err(mpsc::TryRecvError::Disconnected), "still running:\n{}", self.text());
        self.child.wait().unwrap().code()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        drop(self.child.kill());
        drop(self.child.wait());
    }
}
