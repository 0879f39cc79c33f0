//! The interactive prompt. A thread edits the line while the server runs in real time.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::mpsc::{self, Receiver, Sender, TryRecvError};
use std::thread;
use std::time::Duration;

use anyhow::Result;
use rustyline::{DefaultEditor, ExternalPrinter};
use sandbox::{Builder, Colours, Sandbox};

const KEYBOARD_POLL: Duration = Duration::from_millis(20);
/// How long a line that is still running may delay leaving.
const GRACE: Duration = Duration::from_secs(3);

pub fn run(builder: Builder) -> Result<Sandbox> {
    let mut editor = DefaultEditor::new()?;
    let printer = RefCell::new(editor.create_external_printer()?);
    let print = Rc::new(move |lines: &str| {
        let without_last_break = lines.strip_suffix('\n').unwrap_or(lines);
        let _ = printer.borrow_mut().print(format!("{without_last_break}\x1b[0m\n"));
    });

    let print_console = print.clone();
    let mut sandbox = builder.stream_console(Colours::Ansi, move |text| print_console(text)).boot()?;
    print(&crate::suggestions(&sandbox));

    let (sender, lines) = mpsc::channel();
    thread::spawn(move || read_lines(editor, sender));
    if let Err(error) = serve(&mut sandbox, &lines, &*print) {
        // Only the editor can take the terminal out of raw mode, so it must be the one to finish.
        print(&format!("The sandbox failed: {error:#}\nPress Ctrl-C to leave.\n"));
        lines.iter().for_each(drop);
        return Err(error);
    }
    Ok(sandbox)
}

fn serve(sandbox: &mut Sandbox, lines: &Receiver<String>, print: &dyn Fn(&str)) -> Result<()> {
    loop {
        match lines.try_recv().map(|line| sandbox.try_start(&line)) {
            Ok(Ok(())) => {}
            Ok(Err(mistake)) => print(&format!("[sandbox] {mistake}\n")),
            Err(TryRecvError::Empty) => sandbox.run_in_real_time(KEYBOARD_POLL)?,
            Err(TryRecvError::Disconnected) => return Ok(()),
        }
    }
}

/// Ends at `quit`, `:crash`, Ctrl-C or Ctrl-D.
fn read_lines(mut editor: DefaultEditor, sender: Sender<String>) {
    while let Ok(line) = editor.readline("> ") {
        let _ = editor.add_history_entry(&line);
        let is_last = line.trim() == ":crash";
        if crate::is_quit(&line) || sender.send(line).is_err() || is_last {
            break;
        }
    }
    drop(sender);
    thread::sleep(GRACE);
    std::process::exit(130);
}
