//! A line on the terminal that says what a slow command is doing.

use gusset::{Progress, Watch};
use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::{Duration, Instant};

const QUIET: Duration = Duration::from_secs(1);
const REDRAW: Duration = Duration::from_millis(200);

fn line(progress: Progress, elapsed: Duration) -> String {
    let share = progress.share.map(|share| format!(", {:.0}% of a factorisation", 100.0 * share));
    format!("{}{} ({} s)", progress.stage, share.unwrap_or_default(), elapsed.as_secs())
}

/// Ends when the sender is dropped, and leaves the line blank. Spaces do that on every terminal.
fn draw(watch: &Watch, finished: &Receiver<()>, quiet: Duration, terminal: &mut impl Write) -> io::Result<()> {
    let started = Instant::now();
    let mut pause = quiet;
    let mut width = 0;
    while finished.recv_timeout(pause) == Err(RecvTimeoutError::Timeout) {
        let text = line(watch.progress(), started.elapsed());
        width = text.len().max(width);
        terminal.write_all(format!("\r{text:width$}").as_bytes())?;
        pause = REDRAW;
    }
    if width > 0 { write!(terminal, "\r{:width$}\r", "") } else { Ok(()) }
}

pub fn shown<T>(watch: &Watch, work: impl FnOnce() -> T) -> T {
    std::thread::scope(|scope| {
        let (_working, finished) = channel();
        if io::stderr().is_terminal() {
            // Without a thread the work still runs.
            _ = std::thread::Builder::new()
                .spawn_scoped(scope, move || draw(watch, &finished, QUIET, &mut io::stderr()));
        }
        work()
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::sync::mpsc::Sender;

    /// The work ends as soon as something is written.
    struct Terminal(Vec<u8>, Option<Sender<()>>);

    impl Write for Terminal {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            self.1 = None;
            self.0.write(bytes)
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }

    #[test]
    fn slow_work_shows_its_stage_and_wipes_it() {
        let (working, finished) = channel();
        let mut terminal = Terminal(Vec::new(), Some(working));
        draw(&Watch::default(), &finished, Duration::ZERO, &mut terminal).unwrap();
        let text = String::from_utf8(terminal.0).unwrap();
        let [_, shown, wiped, ""] = text.split('\r').collect::<Vec<_>>()[..] else { panic!("{text:?}") };
        assert!(shown.starts_with("Reading ("));
        assert_eq!(wiped, " ".repeat(shown.len()));
    }

    #[test]
    fn quick_work_shows_nothing() {
        let mut terminal = Terminal(Vec::new(), None);
        let (_, finished) = channel();
        draw(&Watch::default(), &finished, QUIET, &mut terminal).unwrap();
        assert!(terminal.0.is_empty());
    }
}
